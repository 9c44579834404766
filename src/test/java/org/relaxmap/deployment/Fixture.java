package org.relaxmap.deployment;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.stream.Stream;
import javax.sql.DataSource;

/** The backup of a released version's installation, made by src/test/upgrade/make. */
record Fixture(Path folder) {
    void restoreDatabase(DataSource empty) throws IOException, SQLException {
        try (Connection connection = empty.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute(Files.readString(folder.resolve("database.sql")));
        }
    }

    /** Makes admin.key and the folder "files". */
    void restoreFiles(Path data) throws IOException {
        try (FileSystem zip = FileSystems.newFileSystem(folder.resolve("data.zip"));
                Stream<Path> entries = Files.walk(zip.getPath("/"))) {
            for (Path file : entries.filter(Files::isRegularFile).toList()) {
                Path target = data.resolve(file.toString().substring(1));
                Files.createDirectories(target.getParent());
                Files.copy(file, target);
            }
        }
    }
}
