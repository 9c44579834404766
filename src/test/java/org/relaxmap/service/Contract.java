package org.relaxmap.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.atlassian.oai.validator.OpenApiInteractionValidator;
import com.atlassian.oai.validator.model.Request;
import com.atlassian.oai.validator.model.SimpleResponse;
import com.atlassian.oai.validator.report.ValidationReport;
import java.nio.file.Path;

/** Holds responses against openapi.yaml. A field that it does not describe is a fault too. */
public final class Contract {
    private static final OpenApiInteractionValidator VALIDATOR = OpenApiInteractionValidator.createForSpecificationUrl(
                    Path.of("openapi.yaml").toUri().toString())
            .build();

    private Contract() {}

    public static void check(String method, String path, Reply reply) {
        SimpleResponse.Builder response = SimpleResponse.Builder.status(reply.status());
        reply.headers().map().forEach(response::withHeader);
        if (reply.body().length > 0) {
            response.withBody(reply.body());
        }
        ValidationReport report = VALIDATOR.validateResponse(
                path.replaceFirst("\\?.*", ""), Request.Method.valueOf(method), response.build());
        assertThat(report.getMessages())
                .as(() -> method + " " + path + " answered " + reply.status() + " " + reply.text())
                .filteredOn(message -> message.getLevel() == ValidationReport.Level.ERROR)
                // An answer to HEAD never has the body that is described for its status.
                .filteredOn(
                        message -> !(method.equals("HEAD") && message.getKey().endsWith("body.missing")))
                .isEmpty();
    }
}
