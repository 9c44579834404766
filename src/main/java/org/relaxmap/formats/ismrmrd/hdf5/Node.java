package org.relaxmap.formats.ismrmrd.hdf5;

import io.jhdf.FractalHeap;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.SymbolTableEntry;
import io.jhdf.Utils;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.SymbolTableMessage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.mri.BadInputException;

/** A group or a dataset. Nodes are equal when they are the same object, by whatever path. */
public record Node(BoundedStorage storage, long address) {
    private static final long SIGNATURE = 0x0a1a0a0d46444889L;
    private static final int SUPERBLOCK_BYTES = 80;
    private static final int SOFT_LINK = 2;

    /** Where the superblock lies, or nothing if the file is not HDF5. */
    public static Optional<Long> superblock(RawFile file) {
        for (long base = 0; base + Long.BYTES <= file.size(); base = Math.max(512, 2 * base)) {
            if (file.read(base, Long.BYTES).getLong() == SIGNATURE) {
                return Optional.of(base);
            }
        }
        return Optional.empty();
    }

    public static Node root(RawFile file, long superblock) {
        return new Node(new BoundedStorage(file, superblock), rootAddress(file, superblock));
    }

    private static long rootAddress(RawFile file, long base) {
        ByteBuffer superblock = file.read(base, SUPERBLOCK_BYTES);
        int version = superblock.get(8);
        boolean early = version == 0 || version == 1;
        if (version < 0 || version > 3 || superblock.getShort(early ? 13 : 9) != 0x0808) {
            throw new BadInputException("The file's HDF5 superblock is damaged, or does not use 64-bit addresses. "
                    + "Convert the scan again.");
        }
        int addresses = early ? 24 + 4 * version : 12;
        file.require(base, superblock.getLong(addresses + 16) - superblock.getLong(addresses));
        return superblock.getLong(addresses + (early ? 40 : 24));
    }

    /** A group's members by name, without soft links, whose targets have a name elsewhere. Empty for a dataset. */
    public SortedMap<String, Node> children() {
        return BoundedStorage.parse(() -> {
            Messages header = Messages.read(storage, address);
            SortedMap<String, Node> children = new TreeMap<>();
            header.of(SymbolTableMessage.class).forEach(table -> addSymbols(table, children));
            for (LinkMessage link : links(header)) {
                if (link.getLinkType() == LinkMessage.LinkType.HARD) {
                    children.put(link.getLinkName(), new Node(storage, link.getHardLinkAddress()));
                } else if (link.getLinkType() != LinkMessage.LinkType.SOFT) {
                    throw BoundedStorage.linksElsewhere();
                }
            }
            return children;
        });
    }

    private void addSymbols(SymbolTableMessage table, SortedMap<String, Node> children) {
        ByteBuffer names = new LocalHeap(storage, table.getLocalHeapAddress()).getDataBuffer();
        for (long leaf :
                BTreeV1.createGroupBTree(storage, table.getBTreeAddress()).getChildAddresses()) {
            for (SymbolTableEntry entry : new GroupSymbolTableNode(storage, leaf).getSymbolTableEntries()) {
                if (entry.getCacheType() != SOFT_LINK) {
                    int at = entry.getLinkNameOffset();
                    String name = Utils.readUntilNull(names.slice(at, Math.min(1024, names.limit() - at)));
                    children.put(name, new Node(storage, entry.getObjectHeaderAddress()));
                }
            }
        }
    }

    private List<LinkMessage> links(Messages header) {
        List<LinkMessage> links = new ArrayList<>(header.of(LinkMessage.class));
        for (LinkInfoMessage info : header.of(LinkInfoMessage.class)) {
            if (info.getBTreeNameIndexAddress() != BoundedStorage.UNDEFINED) {
                var heap = new FractalHeap(storage, info.getFractalHeapAddress());
                new BTreeV2<LinkNameForIndexedGroupRecord>(storage, info.getBTreeNameIndexAddress())
                        .getRecords()
                        .forEach(name ->
                                links.add(LinkMessage.fromBuffer(heap.getId(name.getId()), storage.getSuperblock())));
            }
        }
        return links;
    }

    public Optional<Dataset> asDataset() {
        return BoundedStorage.parse(() -> {
            Messages header = Messages.read(storage, address);
            return !header.of(DataLayoutMessage.class).isEmpty()
                    ? Optional.of(new Dataset(storage, header))
                    : Optional.empty();
        });
    }
}
