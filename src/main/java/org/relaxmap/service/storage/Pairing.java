package org.relaxmap.service.storage;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.platform.BadSettingException;
import org.relaxmap.service.platform.DataFolder;
import org.relaxmap.service.platform.DatabaseSettings;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Ties a database to a store at their first start, and refuses a pair that does not belong together. */
@Component
class Pairing {
    /** A backup's files may lack those that were deleted just after its dump, so one of several is enough. */
    private static final int FILES_SOUGHT = 20;

    private final JdbcClient sql;
    private final TransactionTemplate transactions;
    private final List<FileOwner> owners;
    private final String database;

    private record Installation(String id, @Nullable String store) {}

    Pairing(
            JdbcClient sql,
            TransactionTemplate transactions,
            List<FileOwner> owners,
            DatabaseSettings settings,
            DataFolder data) {
        this.sql = sql;
        this.transactions = transactions;
        this.owners = owners;
        // A URL's parameters may hold a password.
        this.database = settings.embedded()
                ? "the embedded database in " + data.path()
                : "the database " + settings.url().replaceFirst("\\?.*", "");
    }

    /** Returns the id that the two share. */
    String require(Storage store) throws IOException {
        if (installation("").store == null) {
            // Before there were marks, files were open to whoever could enter their folder.
            if (store instanceof FolderStorage folder) {
                for (FileOwner owner : owners) {
                    for (Iterator<String> keys = keysLikeOurs(store, owner).iterator(); keys.hasNext(); ) {
                        folder.closeToOthers(keys.next());
                    }
                }
            }
            try {
                transactions.executeWithoutResult(_ -> Uncheck.run(() -> pairUnlessAnotherHas(store)));
            } catch (UncheckedIOException e) {
                throw requireNonNull(e.getCause());
            }
        }
        Installation own = installation("");
        Optional<StoreMark> mark = StoreMark.of(store);
        if (mark.isEmpty()) {
            throw mismatch(
                    store, own, "it has no file " + StoreMark.KEY + ", and the database began with " + own.store);
        }
        if (!mark.get().installation().equals(own.id)) {
            throw mismatch(store, own, belongsElsewhere(mark.get()));
        }
        return own.id;
    }

    private Installation installation(String locking) {
        return sql.sql("select id::text, store from installation" + locking)
                .query((row, _) -> new Installation(row.getString(1), row.getString(2)))
                .single();
    }

    private void pairUnlessAnotherHas(Storage store) throws IOException {
        Installation own = installation(" for update");
        if (own.store == null) {
            sql.sql("update installation set id = ?::uuid, store = ?")
                    .params(markFor(store, own).installation(), store.toString())
                    .update();
        }
    }

    /** The database is new, or from before there were marks, so the files themselves must show that it is theirs. */
    private StoreMark markFor(Storage store, Installation own) throws IOException {
        Optional<StoreMark> mark = StoreMark.of(store);
        if (mark.isPresent() && mark.get().installation().equals(own.id)) {
            return mark.get();
        }
        List<String> sought = owners.stream()
                .flatMap(owner -> owner.newestKeys(FILES_SOUGHT).stream())
                .toList();
        if (!holdsAny(store, sought)) {
            if (mark.isPresent()) {
                throw mismatch(store, own, belongsElsewhere(mark.get()));
            }
            if (!sought.isEmpty()) {
                throw mismatch(store, own, "it lacks the files that the database names, such as " + sought.getFirst());
            }
            for (FileOwner owner : owners) {
                Optional<String> unknown = keysLikeOurs(store, owner)
                        .filter(key -> !isToBeErased(key))
                        .findAny();
                if (unknown.isPresent()) {
                    throw mismatch(
                            store, own, "it holds files that the database does not know, such as " + unknown.get());
                }
            }
        }
        if (mark.isPresent()) {
            // A dump from before the upgrade has been restored beside the files.
            return mark.get();
        }
        var fresh = new StoreMark(own.id, database);
        fresh.writeTo(store);
        return fresh;
    }

    private static boolean holdsAny(Storage store, List<String> keys) throws IOException {
        for (String key : keys) {
            try {
                store.read(key, 0, 1).close();
                return true;
            } catch (NoSuchFileException e) {
                // The next may be there.
            }
        }
        return false;
    }

    private static Stream<String> keysLikeOurs(Storage store, FileOwner owner) throws IOException {
        return store.list(owner.root())
                .map(Storage.Entry::key)
                .filter(key -> Keys.idIn(owner.root(), key).isPresent());
    }

    private boolean isToBeErased(String key) {
        return sql.sql("select exists (select from erasure where starts_with(?, target))")
                .param(key)
                .query(Boolean.class)
                .single();
    }

    private static String belongsElsewhere(StoreMark mark) {
        return "its file " + StoreMark.KEY + " names another installation"
                + (mark.database().isEmpty() ? "" : ", which began with " + mark.database());
    }

    private BadSettingException mismatch(Storage store, Installation own, String evidence) {
        return new BadSettingException("The files in " + store + " do not belong to " + database + ": " + evidence
                + ". Nothing has been erased. Check RELAXMAP_DATABASE_URL and RELAXMAP_STORAGE_FOLDER or _S3_BUCKET,"
                + " and that the folder is mounted. To use the two together all the same, put the line " + own.id
                + " into a file " + StoreMark.KEY + " there.");
    }
}
