"""Saves an ISMRMRD file again in the ways that the HDF5 library offers: containers.py SCAN FOLDER."""
import sys
import zlib
from pathlib import Path

import h5py
import numpy as np

source, folder = Path(sys.argv[1]), Path(sys.argv[2])
with h5py.File(source) as original:
    XML, RECORDS = original["dataset/xml"][0], original["dataset/data"][:]
GROWING = {"maxshape": (None,), "chunks": (1,)}


def save(name, records=RECORDS, group="dataset", xml=None, opening=None, **storage):
    with h5py.File(folder / f"{name}.h5", "w", **(opening or {})) as file:
        file[f"{group}/xml"] = np.array([XML], h5py.string_dtype("ascii")) if xml is None else xml
        if records is not None:
            file[group].create_dataset("data", data=records, **storage)
    return folder / f"{name}.h5"


def retyped(dtype, change, align=False):
    """The same members by name, in the order and of the types that change() gives."""
    if not dtype.names:
        return dtype
    laid_out = np.dtype(change([(name, retyped(dtype[name], change, align)) for name in dtype.names]), align=align)
    return np.dtype({"names": laid_out.names, "formats": [laid_out[name] for name in laid_out.names],
                     "offsets": [laid_out.fields[name][1] for name in laid_out.names], "itemsize": laid_out.itemsize})


def copied(records, dtype):
    def copy(source, target):
        for name in source.dtype.names:
            if source.dtype[name].names:
                copy(source[name], target[name])
            else:
                target[name] = source[name]

    result = np.zeros(len(records), dtype)
    copy(records, result)
    return result


def widened(members):
    wide = {"u": ">i8", "i": ">i8", "f": ">f8"}
    return [(name, (wide[t.base.kind], t.shape) if t.base.kind in wide else t) for name, t in members]


def after_navigators(count):
    blank = np.zeros(count, RECORDS.dtype)
    blank["head"]["flags"] = 1 << 22
    for name in ("traj", "data"):
        blank[name].fill(np.zeros(0, np.float32))
    return np.concatenate([blank, RECORDS]).astype(RECORDS.dtype)


def early():
    properties = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    properties.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
    return properties


LATEST = {"libver": "latest"}
save("same-contiguous")
save("same-chunked", **GROWING)
save("same-gzip", chunks=(7,), compression="gzip")
save("same-gzip-shuffle", chunks=(50,), compression="gzip", shuffle=True)
save("same-lzf", chunks=(50,), compression="lzf")
save("same-padded", copied(RECORDS, retyped(RECORDS.dtype, list, align=True)), **GROWING)
save("same-reordered", copied(RECORDS, retyped(RECORDS.dtype, lambda members: members[::-1])))
save("same-widened", copied(RECORDS, retyped(RECORDS.dtype, widened)))
save("same-user-block", opening={"userblock_size": 1024}, **GROWING)
save("same-nested", group="study/series 2")
save("same-scalar-xml", xml=XML.decode())
save("same-fixed-xml", xml=np.array([XML], f"S{len(XML) + 9}"))
save("same-byte-xml", xml=np.frombuffer(XML, np.uint8))
save("same-latest", opening=LATEST, **GROWING)
save("same-latest-gzip", opening=LATEST, compression="gzip", maxshape=(None,), chunks=(3,))
save("same-latest-fixed", opening=LATEST, chunks=(5,))
save("same-latest-implicit", opening=LATEST, chunks=(5,), dcpl=early())
save("same-latest-single", opening=LATEST, chunks=RECORDS.shape)
save("same-latest-single-gzip", opening=LATEST, chunks=RECORDS.shape, compression="gzip")
save("same-long-fixed", after_navigators(3000), opening=LATEST, chunks=(1,), compression="gzip")
save("same-long-tree", after_navigators(9000), **GROWING)
save("same-long-latest", after_navigators(140_000), opening=LATEST, **GROWING)

with h5py.File(save("same-crowded", opening={"track_order": True, **LATEST}), "a") as file:
    for number in range(40):
        file[f"other{number}/values"] = np.arange(3)
        file["dataset"][f"extra{number}"] = np.arange(3)
        file["dataset/data"].attrs[f"note{number}"] = "text"
    file["alias"], file["loop"] = h5py.SoftLink("/dataset"), file["/"]

with h5py.File(save("named-type", None), "a") as file:
    file["record"] = RECORDS.dtype
    file["dataset"].create_dataset("data", data=RECORDS, dtype=file["record"])

with h5py.File(save("same-rewritten", **GROWING), "a") as file:
    for number in np.random.default_rng(1).permutation(len(RECORDS)):
        file["dataset/data"][number:number + 1] = RECORDS[number:number + 1]

with h5py.File(save("same-groups", RECORDS[4:], group="dataset_2"), "a") as file:
    file["dataset_1/xml"], file["dataset_1/data"] = XML, RECORDS[:4]

with h5py.File(save("links-dataset", None), "a") as file:
    file["dataset/data"] = h5py.ExternalLink(str(source), "/dataset/data")

with h5py.File(folder / "links-group.h5", "w") as file:
    file["dataset"] = h5py.ExternalLink(str(source), "/dataset")

(folder / "header.xml").write_bytes(XML)
with h5py.File(save("links-storage"), "a") as file:
    del file["dataset/xml"]
    file["dataset"].create_dataset("xml", (1,), f"S{len(XML)}", external=[(str(folder / "header.xml"), 0, len(XML))])

with h5py.File(save("links-virtual", None), "a") as file:
    layout = h5py.VirtualLayout(RECORDS.shape, RECORDS.dtype)
    layout[:] = h5py.VirtualSource(str(source), "/dataset/data", RECORDS.shape)
    file["dataset"].create_virtual_dataset("data", layout)

for name, count in (("claims-too-many", 10**9), ("claims-unwritten", len(RECORDS) + 1)):
    with h5py.File(save(name, **GROWING), "a") as file:
        file["dataset/data"].resize((count,))

# 1 GB of zeros in 1 MB, in a chunk that admits its size and in one that does not.
deflater = zlib.compressobj(9)
piece = deflater.compress(bytes(10**7)) + deflater.flush(zlib.Z_FULL_FLUSH)
BOMB = piece + (deflater.compress(bytes(10**7)) + deflater.flush(zlib.Z_FULL_FLUSH)) * 99
for name, count in (("bomb-declared", 2_600_000), ("bomb-hidden", 10)):
    with h5py.File(save(name, None), "a") as file:
        data = file["dataset"].create_dataset("data", (10,), RECORDS.dtype, maxshape=(None,), chunks=(count,),
                                              compression="gzip")
        data.id.write_direct_chunk((0,), BOMB)

# As many records as the limit allows, in a few megabytes.
with h5py.File(save("bomb-records", RECORDS[4:5].repeat(5000), maxshape=(None,), chunks=(5000,), compression="gzip"),
               "a") as file:
    data = file["dataset/data"]
    _, chunk = data.id.read_direct_chunk((0,))
    data.resize((3_000_000,))
    for start in range(0, 3_000_000, 5000):
        data.id.write_direct_chunk((start,), chunk)
