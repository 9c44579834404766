package org.relaxmap.service.jobs.submit;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.apache.commons.fileupload2.core.FileItemInput;
import org.apache.commons.fileupload2.core.FileItemInputIterator;
import org.apache.commons.fileupload2.core.FileUploadException;
import org.apache.commons.fileupload2.jakarta.servlet6.JakartaServletDiskFileUpload;
import org.relaxmap.pipeline.Options;
import org.relaxmap.service.jobs.InputRole;
import org.relaxmap.service.web.ApiException;
import org.springframework.util.StringUtils;

/** Reads multipart/form-data as it arrives. The servlet API would first copy every part to a temporary file. */
public record MultipartSource(HttpServletRequest request) implements JobDraft.Source {
    private static final Set<String> SETTINGS = Set.of("options", "priority", "label");
    private static final int MAX_PART_HEADER_BYTES = 4096;
    private static final int MAX_LABEL_BYTES = 5 * JobDraft.MAX_LABEL_LENGTH;
    /** More than all the boundaries, part headers and options of the largest submission. */
    private static final long MAX_FRAMING_BYTES = 2L * JobDraft.MAX_FILES * MAX_PART_HEADER_BYTES;

    @Override
    public void fill(JobDraft draft) throws IOException {
        draft.expect(request.getContentLengthLong() - MAX_FRAMING_BYTES);
        var parser = new JakartaServletDiskFileUpload();
        parser.setHeaderCharset(UTF_8);
        parser.setMaxPartHeaderSize(MAX_PART_HEADER_BYTES);
        Set<String> settings = new HashSet<>();
        try {
            for (FileItemInputIterator parts = parser.getItemIterator(request); parts.hasNext(); ) {
                FileItemInput part = parts.next();
                // Not closed: that would read a refused part to its end before the refusal is sent.
                InputStream content = part.getInputStream();
                String field = part.getFieldName();
                if (!SETTINGS.contains(field)) {
                    // getName() would refuse a name that is no path on this machine, and it is never used as one.
                    draft.receive(roleOf(field), parser.getFileName(part.getHeaders()), content);
                } else if (!settings.add(field)) {
                    throw ApiException.badRequest("Send one '" + field + "' part, not several.");
                } else if (field.equals("options")) {
                    draft.setOptions(content.readNBytes(Options.MAX_BYTES + 1));
                } else if (field.equals("label")) {
                    draft.setLabel(labelIn(content));
                } else {
                    draft.setPriority(new String(content.readNBytes(32), UTF_8).strip());
                }
            }
        } catch (FileUploadException e) {
            throw ApiException.badRequest("The body is cut short, or is not well-formed multipart/form-data. Let your"
                    + " HTTP client set Content-Type, which must name the boundary.");
        }
    }

    /** It may come from a file, which an editor has begun with a byte order mark. */
    private static String labelIn(InputStream content) throws IOException {
        byte[] bytes = content.readNBytes(MAX_LABEL_BYTES + 1);
        if (bytes.length > MAX_LABEL_BYTES) {
            throw JobDraft.badLabel();
        }
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString().replaceFirst("^\uFEFF", "");
        } catch (CharacterCodingException e) {
            throw JobDraft.badLabel();
        }
    }

    private static InputRole roleOf(String field) {
        return Arrays.stream(InputRole.values())
                .filter(role -> role.id().equals(field))
                .findFirst()
                .orElseThrow(() -> ApiException.badRequest("Unknown part '" + StringUtils.truncate(field, 60)
                        + "'. The parts are kspace, b1, doubleAngle, pulse, labels, options, priority and label."));
    }
}
