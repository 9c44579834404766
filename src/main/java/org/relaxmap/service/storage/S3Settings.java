package org.relaxmap.service.storage;

import java.net.URI;
import org.relaxmap.service.platform.BadSettingException;
import org.springframework.boot.context.properties.ConfigurationProperties;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.DefaultCredentialsProvider;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.defaultsmode.DefaultsMode;
import software.amazon.awssdk.core.SdkSystemSetting;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.http.apache5.Apache5HttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;

/**
 * How to reach the bucket. An empty value means "not set".
 *
 * @param bucket naming one selects S3 in place of the folder
 * @param endpoint the address of a store other than Amazon's
 * @param prefix a path inside the bucket, for a bucket that holds other things too
 * @param instanceMetadata whether the SDK may ask a cloud machine's metadata service for keys
 */
@ConfigurationProperties("relaxmap.storage.s3")
record S3Settings(
        String bucket,
        String endpoint,
        String region,
        String prefix,
        String accessKey,
        String secretKey,
        boolean instanceMetadata) {
    /** More than the transfers that may run at once, each of which may hold one. They open on demand. */
    private static final int CONNECTIONS = 2048;

    S3Client client() {
        S3ClientBuilder builder = S3Client.builder()
                // The JDK's client drops the body of a refusal that comes before the upload, and with it the cause.
                .httpClientBuilder(Apache5HttpClient.builder().maxConnections(CONNECTIONS))
                .defaultsMode(DefaultsMode.STANDARD)
                .region(Region.of(region))
                .credentialsProvider(credentials())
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

    private AwsCredentialsProvider credentials() {
        if (accessKey.isBlank() != secretKey.isBlank()) {
            throw new BadSettingException(
                    "Set both RELAXMAP_STORAGE_S3_ACCESS_KEY and RELAXMAP_STORAGE_S3_SECRET_KEY, or neither.");
        }
        if (!instanceMetadata) {
            // For the whole SDK: the client that exchanges a web identity would ask that service for its region too.
            System.setProperty(SdkSystemSetting.AWS_EC2_METADATA_DISABLED.property(), "true");
        }
        if (accessKey.isBlank() && SdkSystemSetting.AWS_REGION.getStringValue().isEmpty()) {
            // With no region, that client sends the identity to Amazon, whatever AWS_ENDPOINT_URL_STS says.
            System.setProperty(SdkSystemSetting.AWS_REGION.property(), region);
        }
        return accessKey.isBlank()
                ? DefaultCredentialsProvider.builder().build()
                : StaticCredentialsProvider.create(AwsBasicCredentials.create(accessKey.strip(), secretKey.strip()));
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
