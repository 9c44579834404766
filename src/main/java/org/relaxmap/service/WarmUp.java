package org.relaxmap.service;

import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.jobs.http.JobViewRehearsal;
import org.relaxmap.service.platform.Roles;
import org.relaxmap.service.security.AdminKey;
import org.relaxmap.service.security.Limits;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.pem.PemSslStoreBundle;
import org.springframework.boot.ssl.pem.PemSslStoreDetails;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

/**
 * Answers its own status requests before the process reports ready, so that Java has compiled their code. Interpreted,
 * they come faster than they are answered, and the waiting threads then starve the compiler that would end the jam.
 */
@Component
class WarmUp implements ApplicationRunner {
    private static final Logger LOG = LoggerFactory.getLogger(WarmUp.class);
    /** Java compiles a method after some 200 calls, and later when its compiler is busy. */
    private static final int ROUNDS = 600;
    /** Under a lower limit, the rehearsal could use up the administrator's requests. */
    private static final int MIN_REQUESTS_PER_MINUTE = 10 * ROUNDS;

    private static final int TIMEOUT_MILLIS = 60_000;

    private final Environment settings;
    private final AdminKey adminKey;
    private final JobViewRehearsal jobs;
    private final MeterRegistry metrics;
    private final Duration longest;
    private final boolean overHttp;

    WarmUp(
            Environment settings,
            AdminKey adminKey,
            JobViewRehearsal jobs,
            MeterRegistry metrics,
            Roles roles,
            Limits limits,
            @Value("${relaxmap.warm-up}") Duration longest) {
        this.settings = settings;
        this.adminKey = adminKey;
        this.jobs = jobs;
        this.metrics = metrics;
        this.longest = roles.api() ? longest : Duration.ZERO;
        this.overHttp = limits.requestsPerMinute() >= MIN_REQUESTS_PER_MINUTE;
    }

    @Override
    public void run(ApplicationArguments arguments) {
        if (!longest.isPositive()) {
            return;
        }
        try {
            LOG.debug("Warmed up with {} rounds", rehearse(ROUNDS, longest));
        } catch (RuntimeException e) {
            LOG.warn("Could not warm up, so the first requests will be slow: {}", e.toString());
        }
        metrics.find("http.server.requests").meters().forEach(metrics::remove);
    }

    /** Returns how many rounds there was time for. */
    int rehearse(int rounds, Duration within) {
        Instant end = Instant.now().plus(within);
        URI api = Server.addressIn(settings).resolve("/api/v1/");
        SSLSocketFactory tls = trustingOurOwnCertificate();
        int[] done = {0};
        jobs.offer(round -> {
            for (; done[0] < rounds && Instant.now().isBefore(end); done[0]++) {
                round.run();
                if (overHttp) {
                    for (String path : List.of("jobs?limit=2", "jobs/" + UUID.randomUUID())) {
                        get(api.resolve(path), tls);
                    }
                }
            }
        });
        return done[0];
    }

    private @Nullable SSLSocketFactory trustingOurOwnCertificate() {
        String certificate = settings.getProperty("server.ssl.certificate");
        return certificate == null
                ? null
                : SslBundle.of(new PemSslStoreBundle(null, PemSslStoreDetails.forCertificate(certificate)))
                        .createSslContext()
                        .getSocketFactory();
    }

    private void get(URI address, @Nullable SSLSocketFactory tls) {
        try {
            var request = (HttpURLConnection) address.toURL().openConnection(Proxy.NO_PROXY);
            if (request instanceof HttpsURLConnection secure) {
                secure.setSSLSocketFactory(tls);
                // The certificate bears our public name, not the address that we listen on.
                secure.setHostnameVerifier((_, _) -> true);
            }
            request.setConnectTimeout(TIMEOUT_MILLIS);
            request.setReadTimeout(TIMEOUT_MILLIS);
            request.setRequestProperty("Authorization", "Bearer " + adminKey.value());
            request.setRequestProperty("Accept", "*/*");
            int status = request.getResponseCode();
            if (status != HttpURLConnection.HTTP_OK && status != HttpURLConnection.HTTP_NOT_FOUND) {
                throw new IOException(address + " answered " + status);
            }
            try (InputStream body =
                    status == HttpURLConnection.HTTP_OK ? request.getInputStream() : request.getErrorStream()) {
                body.transferTo(OutputStream.nullOutputStream());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
