/* Files that are not read, by their first bytes, and a command that makes each readable. */
#include "io/points/source.h"

#define MAGIC(bytes)                                                                               \
    { bytes, sizeof(bytes) - 1 }
#define WITH_OGR "ogr2ogr -f CSV /vsistdout/ FILE -lco GEOMETRY=AS_XY"

static const struct {
    Text magic;
    const char *what, *command;
} foreign[] = {
    {MAGIC("\x1f\x8b"), "gzip data", "gzip -dc FILE"},
    {MAGIC("BZh91AY"), "bzip2 data", "bzip2 -dc FILE"},
    {MAGIC("\xfd"
           "7zXZ"),
     "xz data", "xz -dc FILE"},
    {MAGIC("\x28\xb5\x2f\xfd"), "zstd data", "zstd -dc FILE"},
    {MAGIC("PK\3\4"), "an xlsx or ods spreadsheet, or another zip archive",
     "soffice --headless --convert-to csv FILE (or unzip -p FILE)"},
    {MAGIC("\xd0\xcf\x11\xe0"), "an xls spreadsheet", "soffice --headless --convert-to csv FILE"},
    {MAGIC("LASF"), "a LAS or LAZ point cloud", "las2txt -i FILE -stdout"},
    {MAGIC("\0\0\x27\x0a"), "a shapefile", WITH_OGR},
    {MAGIC("SQLite format 3"), "a GeoPackage or SQLite database", WITH_OGR},
    {MAGIC("PAR1\x15"), "a Parquet file", WITH_OGR},
    {MAGIC("<?xml"), "XML, such as KML, GPX or GML", WITH_OGR},
    {MAGIC("\x93NUMPY"), "a NumPy array", "numpy.savetxt('points.txt', numpy.load('FILE'))"},
    {MAGIC("ply\n"), "a PLY mesh or point cloud", "pdal translate FILE points.csv"},
    {MAGIC("ply\r"), "a PLY mesh or point cloud", "pdal translate FILE points.csv"},
};

void refuse_foreign(const char *name, Text start) {
    for (size_t i = 0; i < COUNT_OF(foreign); i++)
        if (start.size >= foreign[i].magic.size &&
            texts_equal((Text){start.bytes, foreign[i].magic.size}, foreign[i].magic))
            fail("%s: this is %s, which is not read; convert it with: %s", name, foreign[i].what,
                 foreign[i].command);
}
