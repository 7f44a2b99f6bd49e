/* Files that are not read, by their first bytes, and a command that makes each readable. */
#include "io/source/source.h"
#include "io/text/packed.h"

#define MAGIC(bytes)                                                                               \
    { bytes, sizeof(bytes) - 1 }
#define WITH_OGR "ogr2ogr -f GeoJSON /vsistdout/ FILE"
#define WITH_GDAL "gdal_translate -q -of XYZ FILE /vsistdout/"
#define WITH_ARROW "pandas.read_feather('FILE').to_csv('points.csv')"
#define WITH_OFFICE "the instrument's office software, as a CSV file of coordinates"
#define WITH_MESHIO "meshio convert FILE points.ply"

static const struct {
    Text magic;
    const char *what, *command;
} foreign[] = {
    {MAGIC("PK\3\4"), "an xlsx or ods spreadsheet, or another zip archive",
     "soffice --headless --convert-to csv FILE (or unzip -p FILE)"},
    {MAGIC("\xd0\xcf\x11\xe0"), "an xls spreadsheet", "soffice --headless --convert-to csv FILE"},
    {MAGIC("SQLite format 3"), "a GeoPackage or SQLite database", WITH_OGR},
    {MAGIC("PAR1\x15"), "a Parquet file", "pandas.read_parquet('FILE').to_csv('points.csv')"},
    {MAGIC("fgb\3fgb"), "a FlatGeobuf file", WITH_OGR},
    {MAGIC("ARROW1\0"), "an Arrow or Feather file", WITH_ARROW},
    {MAGIC("II+\0"), "a TIFF raster", WITH_GDAL},
    {MAGIC("II*\0"), "a TIFF raster", WITH_GDAL},
    {MAGIC("MM\0*"), "a TIFF raster", WITH_GDAL},
    {MAGIC("ASTM-E57"), "an E57 scan", "pdal translate FILE points.csv --writers.text.precision=9"},
};

/* Texts that are full of numbers, but not of points: by how they start, and a mark further on. */
static const struct {
    const char *start, *mark, *what, *command;
} foreign_texts[] = {
    {"<", "<trkpt", "a GPX track", WITH_OGR " track_points"},
    {"<", "<rtept", "a GPX route", WITH_OGR " route_points"},
    {"<", "<gpx", "GPX", WITH_OGR " waypoints"},
    {"<", "<kml", "KML", "ogr2ogr -f GeoJSONSeq /vsistdout/ FILE"},
    {"<", "<LandXML", "LandXML",
     "awk -v RS='<' -F '>' 'BEGIN { print \"northing easting z\" } /^(P|CgPoint)[ >]/ { print $2 "
     "}' FILE"},
    {"<?xml", "", "XML, such as GML", WITH_OGR},
    {"ncols ", "", "an ESRI grid", WITH_GDAL},
    {"nrows ", "", "an ESRI grid", WITH_GDAL},
    {"north:", "cols:", "a GRASS grid", WITH_GDAL},
    {"DSAA\n", "", "a Surfer grid", WITH_GDAL},
    {"00NMSDR", "", "a Sokkia SDR33 or SDR20 field book", WITH_OFFICE},
    {"0\nSECTION", "", "a DXF drawing", WITH_OGR},
    {"solid", "facet normal", "an STL mesh", WITH_MESHIO},
    {"# vtk DataFile", "", "a VTK mesh", WITH_MESHIO},
    {"$MeshFormat", "", "a Gmsh mesh", WITH_MESHIO},
};

static _Noreturn void refuse(const char *name, const char *what, const char *command) {
    fail("%s: this is %s, which is not read; convert it with: %s", name, what, command);
}

/* In any case, and with a tab for a space. */
static bool starts_like(Text text, const char *start) {
    for (; *start && text.size; start++, text = text_after(text, 1))
        if (lower_case(*text.bytes) != lower_case(*start) &&
            !(*start == ' ' && *text.bytes == '\t'))
            return false;
    return !*start;
}

/* The counts of columns and rows, the scanner's place and axes, and a matrix. */
static bool is_ptx(Text text) {
    for (const char *words = "1133334444"; *words; words++)
        if (count_words(text_cut(&text, '\n')) != (Index)(*words - '0'))
            return false;
    return true;
}

/* Words such as 110001+00000001: an index, flags, a sign, and 8 or 16 characters. */
static bool is_gsi(Text text) {
    Text line = text_after(text, text_starts_with(text, "*"));
    line = text_cut(&line, '\n');
    size_t count = 0;
    for (Text word; (word = text_next_word(&line)).size; count++)
        if ((word.size != 15 && word.size != 23) || strspn(word.bytes, "0123456789.") != 6 ||
            !strchr("+-", word.bytes[6]))
            return false;
    return count > 0;
}

/* A version, a date, and a header of 32-byte entries whose first has a field's type. */
static bool is_dbf(Text start) {
    static const unsigned char versions[] = {0x03, 0x04, 0x30, 0x31, 0x83, 0x8b, 0xf5};
    const unsigned char *bytes = (const unsigned char *)start.bytes;
    return start.size > 64 && memchr(versions, bytes[0], sizeof versions) && bytes[2] <= 12 &&
           bytes[3] <= 31 && !bytes[42] && bytes[43] && strchr("CNFDLMIB", bytes[43]);
}

void refuse_foreign_text(const char *name, Text text) {
    text = text_trimmed(text);
    if (is_ptx(text))
        refuse(name, "a PTX scan", "pdal translate FILE points.csv --writers.text.precision=9");
    if (is_gsi(text))
        refuse(name, "a Leica GSI field book", WITH_OFFICE);
    for (size_t i = 0; i < COUNT_OF(foreign_texts); i++)
        if (starts_like(text, foreign_texts[i].start) && strstr(text.bytes, foreign_texts[i].mark))
            refuse(name, foreign_texts[i].what, foreign_texts[i].command);
}

void refuse_foreign(const char *name, Text start) {
    enum { FIRST_NAME_IN_ZIP = 30, MARK_IN_TAR = 257 };
    if (text_starts_with(start, "PK\3\4") && start.size > FIRST_NAME_IN_ZIP &&
        text_has(text_after(start, FIRST_NAME_IN_ZIP), ".npy"))
        refuse(name, "an .npz archive of NumPy arrays",
               "unzip -p FILE NAME.npy (unzip -l FILE lists the names)");
    for (size_t i = 0; i < COUNT_OF(foreign); i++)
        if (start.size >= foreign[i].magic.size &&
            texts_equal((Text){start.bytes, foreign[i].magic.size}, foreign[i].magic))
            refuse(name, foreign[i].what, foreign[i].command);
    refuse_packed(name, start);
    if (start.size > MARK_IN_TAR && !start.bytes[MARK_IN_TAR - 1] &&
        text_starts_with(text_after(start, MARK_IN_TAR), "ustar"))
        refuse(name, "a tar archive", "tar -xf FILE, and name the files that it holds");
    if (is_dbf(start))
        refuse(name, "a DBF table", "ogr2ogr -f CSV /vsistdout/ FILE -lco GEOMETRY=AS_WKT");
    const Text first = next_line(&(Text){start.bytes, start.size});
    if ((text_starts_with(first, "VERSION") || text_starts_with(first, "FIELDS")) &&
        strstr(start.bytes, "\nDATA binary"))
        refuse(name, "a binary PCD", "pcl_convert_pcd_ascii_binary FILE points.pcd 0 17");
}
