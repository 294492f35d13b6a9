// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Tells from its first bytes what input is, so that a wrong file is not blamed on a generator. */
#include <ctype.h>
#include <math.h>

#include "read.h"

/* With fewer bytes, raw samples could all be printable by chance... */
#define PRINTABLE_MIN	32
/* ...or look right when read in a wrong way... */
#define RAW_MIN		64
/* ...or have as few control characters as text may: one in 64, where they average one in 13. */
#define STRAYS_MIN	512
#define STRAY_SHARE	64
/*
 * Over 99.9 % of normal or exponential samples lie between these magnitudes.
 * Read in a wrong way, at most about 60 % do.
 */
#define USUAL_MIN	0x1p-10
#define USUAL_MAX	64
#define USUAL_SHARE	0.9

#define PIPE(command)	"try: " command " | wallace ... -"
#define SOUND		PIPE("sox FILE -t s16 - remix 1") " --format s16"
#define EXPORT		"export the numbers as .npy or .csv"
#define MAGIC(bytes)	bytes, sizeof(bytes) - 1

/* Each magic has three bytes or more, so raw samples start with one less than once in 10^7. */
static const struct container {
	const char *magic;
	size_t length;
	const char *name, *cure;
} containers[] = {
	{ MAGIC("RIFF"), "a WAV file", SOUND },
	{ MAGIC("RIFX"), "a WAV file", SOUND },
	{ MAGIC("RF64"), "a WAV file", SOUND },
	{ MAGIC("FORM\0"), "an AIFF file", SOUND },
	{ MAGIC(".snd"), "an AU file", SOUND },
	{ MAGIC("fLaC"), "a FLAC file", SOUND },
	{ MAGIC("OggS"), "an Ogg file", SOUND },
	{ MAGIC("ID3\3"), "an MP3 file", SOUND },
	{ MAGIC("ID3\4"), "an MP3 file", SOUND },
	{ MAGIC("\x1f\x8b\x08"), "a gzip file", PIPE("gzip -dc FILE") },
	{ MAGIC("BZh91AY"), "a bzip2 file", PIPE("bzip2 -dc FILE") },
	{ MAGIC("\3757zXZ"), "an xz file", PIPE("xz -dc FILE") },
	{ MAGIC("\x28\xb5\x2f\xfd"), "a zstd file", PIPE("zstd -dc FILE") },
	{ MAGIC("\x04\x22\x4d\x18"), "an lz4 file", PIPE("lz4 -dc FILE") },
	{ MAGIC("7z\xbc\xaf"), "a 7z archive", PIPE("7z e -so FILE MEMBER") },
	{ MAGIC("PK\3\4"), "a zip archive, as .npz, .xlsx and .ods are",
	  "save a spreadsheet as CSV, or " PIPE("unzip -p FILE MEMBER") },
	{ MAGIC("\xd0\xcf\x11\xe0"), "an Excel file", "save it as CSV" },
	{ MAGIC("\x89HDF"), "an HDF5 file", EXPORT },
	{ MAGIC("CDF\1"), "a NetCDF file", EXPORT },
	{ MAGIC("CDF\2"), "a NetCDF file", EXPORT },
	{ MAGIC("MATLAB 5.0 MAT"), "a MATLAB file", EXPORT },
	{ MAGIC("MATLAB 7.3 MAT"), "a MATLAB file", EXPORT },
	{ MAGIC("SIMPLE  ="), "a FITS file", EXPORT },
	{ MAGIC("PAR1\x15"), "a Parquet file", EXPORT },
	{ MAGIC("ARROW1"), "an Arrow file", EXPORT },
	{ MAGIC("SQLite format"), "an SQLite database", EXPORT },
	{ MAGIC("\x89PNG"), "a PNG image", EXPORT },
	{ MAGIC("%PDF-"), "a PDF file", EXPORT },
};

static bool has_at(const struct input *input, size_t offset, const char *magic, size_t length)
{
	return input->next + offset + length <= input->end &&
	       !memcmp(input->next + offset, magic, length);
}

/* Refuses a file that has its numbers wrapped in another format. */
void guess_container(const struct input *input)
{
	const size_t tar_magic_offset = 257;

	for (const struct container *c = containers; c < containers + ARRAY_SIZE(containers); c++)
		if (has_at(input, 0, c->magic, c->length))
			input_fail(input, 0, "this is %s; %s", c->name, c->cure);
	if (has_at(input, tar_magic_offset - 1, MAGIC("\0ustar")))
		input_fail(input, 0, "this is a tar archive; " PIPE("tar -xOf FILE MEMBER"));
}

/* Names and titles may be in any script and character set, so only ASCII is judged. */
static bool is_text(const struct input *input, enum encoding encoding)
{
	const unsigned char *bytes = (const unsigned char *)input->next;
	size_t step = encoding == BYTES ? 1 : 2, count = (input->end - input->next) / step;
	size_t controls = 0, foreign = 0, breaks = 0, digits = 0;
	const bool big = encoding == UTF16_BE;

	for (size_t i = 0; i < count; i++, bytes += step) {
		unsigned int c = encoding == BYTES ? *bytes : bytes[big] | bytes[!big] << 8;

		foreign += c > 0x7f;
		breaks += c == '\n' || c == '\r';
		digits += c >= '0' && c <= '9';
		controls += c < ' ' && !isspace(c);
	}
	if (!controls && !foreign && count >= PRINTABLE_MIN)
		return true;
	if (count < STRAYS_MIN)
		return breaks && (digits || input->end[-1] == '\n') &&
		       controls <= count / STRAY_SHARE && foreign <= count / 3;
	return (breaks || foreign <= count / STRAY_SHARE) && controls <= count / STRAY_SHARE &&
	       (encoding == BYTES || foreign <= count / 2);
}

/* Small raw integers can pass for UTF-16, so where they are expected it needs its mark. */
enum encoding guess_encoding(const struct input *input, bool maybe_integers)
{
	if (is_text(input, BYTES))
		return BYTES;
	if ((!maybe_integers || has_at(input, 0, MAGIC("\xff\xfe"))) && is_text(input, UTF16_LE))
		return UTF16_LE;
	if ((!maybe_integers || has_at(input, 0, MAGIC("\xfe\xff"))) && is_text(input, UTF16_BE))
		return UTF16_BE;
	return BINARY;
}

static bool reads_well(const struct input *input, struct array as, double location, double scale)
{
	size_t count = (input->end - input->next) / as.width, usual = 0;
	double before[2] = {};

	for (size_t i = 0; i < count; i++) {
		double size = fabs(array_value(&as, input->next + i * as.width) - location) / scale;

		/* The upper halves of doubles that lie close together are all the same. */
		usual += size > USUAL_MIN && size < USUAL_MAX && size != before[i % 2];
		before[i % 2] = size;
	}
	return usual >= USUAL_SHARE * count;
}

/* Refuses raw floats that are as expected only in another width or byte order. */
void guess_raw_format(const struct input *input, const struct array *said, double location,
		      double scale)
{
	struct array other = *said;
	int bits;

	if (input->end - input->next < RAW_MIN || reads_well(input, *said, location, scale))
		return;
	other.swapped = true;
	if (reads_well(input, other, location, scale))
		input_fail(input, 0, "it looks like samples in the wrong byte order; write them in this machine's");
	other.width = said->width == sizeof(float) ? sizeof(double) : sizeof(float);
	bits = 8 * other.width;
	if (reads_well(input, other, location, scale))
		input_fail(input, 0, "it looks like float%d in the wrong byte order; swap it, and use --format f%d",
			   bits, bits);
	other.swapped = false;
	if (reads_well(input, other, location, scale))
		input_fail(input, 0, "it looks like float%d, the wrong width; use --format f%d",
			   bits, bits);
}
