/* The signatures of the formats that users bring by mistake. */
#include "io/foreign.h"

#include <strings.h>

#include "io/bytes.h"

#define SIGNED(bytes, meaning)                                                                     \
    {                                                                                              \
        bytes, sizeof(bytes) - 1, meaning                                                          \
    }

static const char matlab[] = "a MATLAB file; in MATLAB, save the matrix x with "
                             "save('x.txt', 'x', '-ascii', '-double')";
static const char netcdf[] = "a netCDF file; save the array as npy";
static const char pickle[] = "a Python pickle; save the array as npy";

static const struct {
    const char *bytes;
    size_t length;
    const char *meaning;
} signatures[] = {
    SIGNED("\x1F\x8B\x08", "gzip data; pipe it through zcat"),
    SIGNED("\3757zXZ", "xz data; pipe it through xzcat"),
    SIGNED("\x28\xB5\x2F\xFD", "zstd data; pipe it through zstdcat"),
    SIGNED("BZh91AY&SY", "bzip2 data; pipe it through bzcat"),
    SIGNED("PK\x03\x04",
           "a zip archive, as .xlsx and .npz files are; save the table as csv or npy"),
    SIGNED("\xD0\xCF\x11\xE0", "an Excel workbook; save the table as csv"),
    SIGNED("\x89HDF", "an HDF5 file; save the array as npy"),
    SIGNED("MATLAB 5.0 MAT-file", matlab),
    SIGNED("MATLAB 7.3 MAT-file", matlab),
    SIGNED("Octave-1-", "an Octave file; in Octave, save the matrix with save -text"),
    SIGNED("CDF\x01", netcdf),
    SIGNED("CDF\x02", netcdf),
    SIGNED("CDF\x05", netcdf),
    SIGNED("SIMPLE  =                    T", "a FITS file; save the table as csv or npy"),
    SIGNED("PAR1\x15", "a Parquet file; save the table as csv"),
    SIGNED("ARROW1\0", "an Arrow or Feather file; save the table as csv"),
    SIGNED("root\0", "a ROOT file; save the table as csv or npy"),
    SIGNED("\x80\x04\x95", pickle),
    SIGNED("\x80\x05\x95", pickle),
};

const char *foreign_by_signature(const source *in)
{
    for (size_t i = 0; i < sizeof signatures / sizeof signatures[0]; i++)
        if (source_starts_with(in, signatures[i].bytes, signatures[i].length))
            return signatures[i].meaning;
    return NULL;
}

enum { MARKER_BYTES = sizeof(uint32_t), BOTH_MARKERS_BYTES = 2 * MARKER_BYTES };

static uint32_t marker_at(const char *bytes, bool big_endian)
{
    uint32_t marker;
    memcpy(&marker, bytes, sizeof marker);
    return big_endian ? __builtin_bswap32(marker) : marker;
}

size_t foreign_record_length(const char *bytes, size_t size)
{
    for (int big_endian = 0; big_endian < 2 && size > BOTH_MARKERS_BYTES; big_endian++) {
        const size_t length = marker_at(bytes, big_endian);
        if (length <= size - BOTH_MARKERS_BYTES &&
            memcmp(bytes, bytes + MARKER_BYTES + length, MARKER_BYTES) == 0)
            return length;
    }
    return 0;
}

const char *foreign_binary(const source *in)
{
    /* Version 4 of MATLAB's format has no signature. */
    const char *extension = strrchr(in->name, '.');
    if (extension && strcasecmp(extension, ".mat") == 0)
        return matlab;
    size_t size = 0;
    const bool one_record = in->ahead_size > BOTH_MARKERS_BYTES && source_size(in, &size) &&
                            marker_at(in->ahead, false) == size - BOTH_MARKERS_BYTES;
    return one_record || foreign_record_length(in->ahead, in->ahead_size) > 0
               ? "Fortran's unformatted records, it seems; write the array with access='stream', "
                 "and give --from f64 or f32"
               : NULL;
}
