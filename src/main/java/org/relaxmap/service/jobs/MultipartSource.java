package org.relaxmap.service.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.apache.tomcat.util.http.fileupload.FileItemIterator;
import org.apache.tomcat.util.http.fileupload.FileItemStream;
import org.apache.tomcat.util.http.fileupload.FileUpload;
import org.apache.tomcat.util.http.fileupload.FileUploadException;
import org.apache.tomcat.util.http.fileupload.InvalidFileNameException;
import org.apache.tomcat.util.http.fileupload.MultipartStream.MalformedStreamException;
import org.apache.tomcat.util.http.fileupload.servlet.ServletRequestContext;
import org.relaxmap.pipeline.Options;
import org.relaxmap.service.web.ApiException;
import org.springframework.util.StringUtils;

/** Reads multipart/form-data as it arrives. The servlet API would first copy every part to a temporary file. */
record MultipartSource(HttpServletRequest request) implements Draft.Source {
    private static final int MAX_PART_HEADER_BYTES = 4096;
    /** More than all the boundaries, part headers and options of the largest submission. */
    private static final long MAX_FRAMING_BYTES = 2L * Draft.MAX_FILES * MAX_PART_HEADER_BYTES;

    @Override
    public void fill(Draft draft) throws IOException {
        draft.expect(request.getContentLengthLong() - MAX_FRAMING_BYTES);
        var parser = new FileUpload();
        parser.setHeaderEncoding(UTF_8.name());
        parser.setPartHeaderSizeMax(MAX_PART_HEADER_BYTES);
        Set<String> settings = new HashSet<>();
        try {
            for (FileItemIterator parts = parser.getItemIterator(new ServletRequestContext(request));
                    parts.hasNext(); ) {
                FileItemStream part = parts.next();
                // Not closed: that would read a refused part to its end before the refusal is sent.
                InputStream content = part.openStream();
                String field = part.getFieldName();
                if (!field.equals("options") && !field.equals("priority")) {
                    draft.receive(roleOf(field), part.getName(), content);
                } else if (!settings.add(field)) {
                    throw ApiException.badRequest("Send one '" + field + "' part, not several.");
                } else if (field.equals("options")) {
                    draft.setOptions(content.readNBytes(Options.MAX_BYTES + 1));
                } else {
                    draft.setPriority(new String(content.readNBytes(32), UTF_8).strip());
                }
            }
        } catch (FileUploadException | MalformedStreamException | InvalidFileNameException e) {
            throw ApiException.badRequest("The body is cut short, or is not well-formed multipart/form-data. Let your"
                    + " HTTP client set Content-Type, which must name the boundary.");
        }
    }

    private static InputRole roleOf(String field) {
        return Arrays.stream(InputRole.values())
                .filter(role -> role.id().equals(field))
                .findFirst()
                .orElseThrow(() -> ApiException.badRequest("Unknown part '" + StringUtils.truncate(field, 60)
                        + "'. The parts are kspace, b1, doubleAngle, pulse, options and priority."));
    }
}
