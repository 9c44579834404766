package org.relaxmap.service.storage;

import java.io.IOException;
import java.nio.file.Path;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
class StorageConfiguration {

    @Bean
    Storage storage(@Value("${relaxmap.storage.folder}") String folder) throws IOException {
        return new FolderStorage(Path.of(folder));
    }
}
