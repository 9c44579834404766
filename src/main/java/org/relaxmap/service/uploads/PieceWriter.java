package org.relaxmap.service.uploads;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.storage.Erasures;
import org.relaxmap.service.storage.Storage;
import org.relaxmap.service.storage.UnclaimedFiles;
import org.relaxmap.service.web.ApiException;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Adds the body of one request to an upload. */
@Component
record PieceWriter(
        UploadTable table,
        Storage storage,
        UnclaimedFiles unclaimed,
        Erasures erasures,
        TransactionTemplate transaction) {
    /** The most that a crash, or a connection that dies silently, makes a client send again. */
    static final int PIECE_BYTES = 8 << 20;

    /** With a checksum, all of the body is kept or none; without one, as much as arrives. */
    Upload receive(Upload seen, InputStream body, @Nullable Checksum checksum) throws IOException {
        Upload upload = table.takeOver(seen).orElseThrow(PieceWriter::overtaken);
        try {
            Arrival arrival = new Arrival(checksum == null ? body : checksum.watch(body));
            while (arrival.hasMore()) {
                upload = addPiece(upload, arrival, checksum);
            }
            if (arrival.broken()) {
                throw brokeOff();
            }
            if (checksum != null && upload.received() == seen.received()) {
                checksum.verify();
            }
            return upload;
        } finally {
            table.release(upload);
        }
    }

    private Upload addPiece(Upload upload, Arrival arrival, @Nullable Checksum checksum) throws IOException {
        long size = checksum == null ? Math.min(PIECE_BYTES, upload.missing()) : upload.missing();
        // Named after the request too, so that one that was overtaken cannot overwrite its successor's bytes.
        String key = Upload.prefix(upload.id()) + upload.received() + "-" + upload.writer();
        try {
            Storage.Written piece = storage.write(key, arrival.nextPiece(size));
            if (piece.size() == upload.missing() && arrival.hasMore()) {
                throw tooLong(upload);
            }
            if (checksum != null) {
                if (arrival.broken()) {
                    throw brokeOff();
                }
                checksum.verify();
            }
            return transaction.execute(_ -> {
                Upload grown = table.append(upload, piece).orElseThrow(PieceWriter::overtaken);
                unclaimed.claim(List.of(key));
                return grown;
            });
        } catch (IOException | RuntimeException e) {
            erasures.discardUnclaimed(key);
            throw e;
        }
    }

    static ApiException tooLong(Upload upload) {
        return new ApiException(
                413, "too-large", "The body goes past the " + upload.length() + " bytes given as Upload-Length.");
    }

    private static ApiException brokeOff() {
        return ApiException.badRequest("The body broke off. Ask for the offset with HEAD, and resume from there.");
    }

    private static ApiException overtaken() {
        return new ApiException(
                409,
                "offset-mismatch",
                "Another request has changed this upload. Ask for the offset with HEAD, and resume from there.");
    }
}
