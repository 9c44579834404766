package org.relaxmap.service.jobs.submit;

import org.jspecify.annotations.Nullable;
import org.relaxmap.service.web.ApiException;
import org.relaxmap.service.web.JsonBody;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The JobSettings of openapi.yaml: what a JSON request says of a job, apart from its files. */
public record JobSettings(
        @Nullable JsonNode options,
        @Nullable Integer priority,

        @JsonDeserialize(using = JsonBody.NullIsBlank.class) @Nullable
        String label) {

    /** Null if the request does not mention it. */
    @Nullable
    JsonNode option(String name) {
        return options == null ? null : options.get(name);
    }

    void applyTo(JobDraft draft) {
        applyTo(draft, JsonMapper.shared().createObjectNode());
    }

    /** Each option here replaces the inherited one, and a null removes it. */
    void applyTo(JobDraft draft, ObjectNode inherited) {
        if (options != null && !options.isNull()) {
            if (!options.isObject()) {
                throw new ApiException(
                        400, "bad-options", "'options' must be an object, as in {\"method\": \"joint\"}.");
            }
            options.forEachEntry((name, value) -> {
                // A null for an option that is not there stays, so that a misspelt name is still refused.
                if (value.isNull() && inherited.has(name)) {
                    inherited.remove(name);
                } else {
                    inherited.set(name, value);
                }
            });
        }
        draft.setOptions(JsonMapper.shared().writeValueAsBytes(inherited));
        if (priority != null) {
            draft.setPriority(priority.toString());
        }
        if (label != null) {
            draft.setLabel(label);
        }
    }
}
