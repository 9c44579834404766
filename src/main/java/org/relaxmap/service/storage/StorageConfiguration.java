package org.relaxmap.service.storage;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.relaxmap.service.platform.BadSettingException;
import org.relaxmap.service.platform.DiskLimits;
import org.relaxmap.service.platform.PrivateFiles;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
class StorageConfiguration {

    @Bean
    Storage storage(
            @Value("${relaxmap.storage.folder}") String folder,
            @Value("${relaxmap.retention.orphans}") Duration orphanAge,
            S3Settings s3,
            DiskLimits limits,
            Pairing pairing,
            UnclaimedFiles unclaimed)
            throws IOException {
        Duration renewal = orphanAge.dividedBy(4);
        if (s3.bucket().isBlank()) {
            var files = new FolderStorage(PrivateFiles.folder(Path.of(folder)), limits);
            files.checkAccess();
            return new PairedStorage(files, pairing.require(files), unclaimed, renewal);
        }
        var bucket = new S3Storage(s3);
        // A wrong name or key should stop a rollout, not the first scan after it.
        try {
            bucket.checkAccess();
            String installation = pairing.require(bucket);
            bucket.checkErasure().ifPresent(LoggerFactory.getLogger(StorageConfiguration.class)::warn);
            return new PairedStorage(bucket, installation, unclaimed, renewal);
        } catch (IOException e) {
            bucket.close();
            throw new BadSettingException("Check the RELAXMAP_STORAGE_S3_ settings. " + e.getMessage(), e);
        }
    }
}
