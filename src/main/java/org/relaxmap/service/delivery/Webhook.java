package org.relaxmap.service.delivery;

import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;
import org.relaxmap.pipeline.Version;

/** An endpoint for messages that are signed as Standard Webhooks. */
final class Webhook {
    private static final int MIN_KEY_BYTES = 24;
    private static final int GONE = 410;

    private final URI url;
    private final List<byte[]> keys;
    private final Duration timeout;

    /** @param secrets more than one while the receiver moves to a new secret; each signs every message */
    Webhook(URI url, List<String> secrets, Duration timeout) {
        if (secrets.isEmpty()) {
            throw badSecret();
        }
        this.url = url;
        this.keys = secrets.stream().map(Webhook::key).toList();
        this.timeout = timeout;
    }

    /** @param id the same in every attempt at one message */
    void send(String id, Instant now, String json) throws DeliveryException {
        HttpRequest request = HttpRequest.newBuilder(url)
                .header("Content-Type", "application/json")
                .header("User-Agent", "Relaxmap/" + Version.current())
                .header("webhook-id", id)
                .header("webhook-timestamp", Long.toString(now.getEpochSecond()))
                .header("webhook-signature", signature(id + "." + now.getEpochSecond() + "." + json))
                .POST(BodyPublishers.ofString(json))
                .build();
        int status =
                HttpPoster.send(request, BodyHandlers.discarding(), timeout).statusCode();
        if (status / 100 != 2) {
            throw new DeliveryException(Step.STATUS, HttpPoster.describe(status), status != GONE);
        }
    }

    private String signature(String content) {
        return keys.stream()
                .map(key -> "v1,"
                        + Base64.getEncoder()
                                .encodeToString(new HmacUtils(HmacAlgorithms.HMAC_SHA_256, key).hmac(content)))
                .collect(Collectors.joining(" "));
    }

    private static byte[] key(String secret) {
        byte[] key;
        try {
            key = Base64.getDecoder().decode(secret.strip().replaceFirst("^whsec_", ""));
        } catch (IllegalArgumentException notBase64) {
            throw badSecret();
        }
        if (key.length < MIN_KEY_BYTES) {
            throw badSecret();
        }
        return key;
    }

    private static IllegalArgumentException badSecret() {
        return new IllegalArgumentException("secret must be whsec_ and at least " + MIN_KEY_BYTES
                + " bytes in base64, as from: echo whsec_$(openssl rand -base64 32)");
    }
}
