package org.relaxmap.service.storage;

import java.io.IOException;
import java.nio.file.Path;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(S3Settings.class)
class StorageConfiguration {

    @Bean
    Storage storage(@Value("${relaxmap.storage.folder}") String folder, S3Settings s3) throws IOException {
        if (s3.bucket().isBlank()) {
            return new FolderStorage(Path.of(folder));
        }
        S3Storage bucket = new S3Storage(s3);
        // A wrong name or key should stop a rollout, not the first scan after it.
        bucket.checkAccess();
        return bucket;
    }
}
