package org.relaxmap.service.uploads;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.storage.Storage;
import org.relaxmap.service.web.ApiException;

/** An upload that has all its bytes. */
public final class FinishedUpload {
    private final Upload upload;
    private final List<Upload.Piece> pieces;
    private final Storage storage;

    FinishedUpload(Upload upload, List<Upload.Piece> pieces, Storage storage) {
        this.upload = upload;
        this.pieces = pieces;
        this.storage = storage;
    }

    /** The name that the client gave it: a user's text, which may name a patient. */
    public Optional<String> filename() {
        return Metadata.filename(upload.metadata());
    }

    public long size() {
        return upload.length();
    }

    /** Its bytes. Reading fails if any of them has been lost or changed since it arrived. */
    public InputStream open() {
        return new Content();
    }

    private final class Content extends InputStream {
        private final Iterator<Upload.Piece> next = pieces.iterator();
        private final MessageDigest digest = DigestUtils.getSha256Digest();
        private @Nullable InputStream current;
        private String expected = "";
        private long delivered;

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            while (current != null || next.hasNext()) {
                if (current == null) {
                    current = open(next.next());
                }
                int count = current.read(buffer, offset, length);
                if (count >= 0) {
                    digest.update(buffer, offset, count);
                    delivered += count;
                    return count;
                }
                close();
                if (!HexFormat.of().formatHex(digest.digest()).equals(expected)) {
                    throw lost();
                }
            }
            if (delivered != size()) {
                throw lost();
            }
            return -1;
        }

        private InputStream open(Upload.Piece piece) throws IOException {
            expected = piece.sha256();
            try {
                return storage.read(piece.storageKey());
            } catch (NoSuchFileException e) {
                throw lost();
            }
        }

        private ApiException lost() {
            return new ApiException(
                    409,
                    "upload-lost",
                    "Upload " + upload.id() + " has been deleted or damaged in storage. Upload the file again.");
        }

        @Override
        public void close() throws IOException {
            if (current != null) {
                current.close();
                current = null;
            }
        }
    }
}
