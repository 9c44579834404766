package org.relaxmap.service.storage;

import java.net.URI;
import org.relaxmap.service.platform.BadSettingException;
import org.springframework.boot.context.properties.ConfigurationProperties;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.defaultsmode.DefaultsMode;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;

/**
 * How to reach the bucket. An empty value means "not set".
 *
 * @param bucket naming one selects S3 in place of the folder
 * @param endpoint the address of a store other than Amazon's
 * @param prefix a path inside the bucket, for a bucket that holds other things too
 */
@ConfigurationProperties("relaxmap.storage.s3")
record S3Settings(String bucket, String endpoint, String region, String prefix, String accessKey, String secretKey) {

    /** Everything that the SDK would otherwise look for, in the end at a cloud's metadata address, is given to it. */
    S3Client client() {
        if (accessKey.isBlank() || secretKey.isBlank()) {
            throw new BadSettingException("An S3 bucket is named, but not its keys. Set RELAXMAP_STORAGE_S3_ACCESS_KEY"
                    + " and RELAXMAP_STORAGE_S3_SECRET_KEY.");
        }
        S3ClientBuilder builder = S3Client.builder()
                .httpClientBuilder(UrlConnectionHttpClient.builder())
                .defaultsMode(DefaultsMode.STANDARD)
                .region(Region.of(region))
                .credentialsProvider(StaticCredentialsProvider.create(
                        AwsBasicCredentials.create(accessKey.strip(), secretKey.strip())))
                // Many stores other than Amazon's refuse the SDK's trailing checksums.
                .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED);
        if (!endpoint.isBlank()) {
            if (!endpoint.matches("https?://\\S+")) {
                throw new BadSettingException(
                        "RELAXMAP_STORAGE_S3_ENDPOINT must be an address such as https://minio.example.org:9000.");
            }
            builder.endpointOverride(URI.create(endpoint)).forcePathStyle(true);
        }
        return builder.build();
    }

    /** The prefix as it starts an object's name: empty, or ending in one slash. */
    String root() {
        String path = prefix.replaceAll("^/+|/+$", "");
        return path.isEmpty() ? "" : path + "/";
    }

    @Override
    public String toString() {
        return "s3://" + bucket + "/" + root();
    }
}
