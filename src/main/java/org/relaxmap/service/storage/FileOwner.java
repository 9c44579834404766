package org.relaxmap.service.storage;

import java.util.List;
import java.util.Set;

/** A feature whose rows name stored files. Every bean of this type is asked, and none may need the storage. */
public interface FileOwner {
    /** The prefix of all its keys, under which each of its things has a folder that is named by a UUID. */
    String root();

    /** The keys of a few of its newest files. */
    List<String> newestKeys(int most);

    /** Those of the keys that its rows name. */
    Set<String> named(List<String> keys);
}
