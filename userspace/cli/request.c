// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

#include "hwrng.h"
#include "paper/paper.h"
#include "request.h"

#define SKIP_CHUNK	4096
#define SEED_DIGITS	(2 * WALLACE_SEED_BYTES)
/* One that only the command has. */
#define SOURCE_HWRNG	(WALLACE_SOURCE_PROCESS + 1)
/* With fewer steps than this to a sigma, rounding adds over 0.5 % to the variance. */
#define STEPS_MIN	4
/* About one sample in 30,000 lies further out, in sigmas or in an exponential's means. */
#define NORMAL_REACH	4
#define EXPONENTIAL_REACH 10

static const char *const source_names[] = {
	[WALLACE_SOURCE_AUTO] = "auto",
	[WALLACE_SOURCE_DEVICE] = "device",
	[WALLACE_SOURCE_PROCESS] = "process",
	[SOURCE_HWRNG] = "hwrng",
};

/* The library takes hex only at its full length. */
static void parse_seed(struct wallace_config *config, const char *text)
{
	char full[SEED_DIGITS + 1] = "";
	size_t digits = strncasecmp(text, "0x", 2) ? 0 : strlen(text + 2);
	int error;

	if (digits && digits <= SEED_DIGITS) {
		memset(full, '0', SEED_DIGITS);
		memcpy(full + SEED_DIGITS - digits, text + 2, digits);
		text = full;
	}
	error = wallace_seed_text(config, text);
	explicit_bzero(full, sizeof(full));
	if (error)
		die(EXIT_USAGE, "--seed: a seed is a number below 2^256 such as 42 or 0x2a, or 64 hex digits");
}

static void configure_seed(struct wallace_config *config, const char *const *typed)
{
	if (typed[OPT_SEED] && typed[OPT_SEED_FILE])
		die(EXIT_USAGE, "give --seed or --seed-file, not both");
	if (typed[OPT_SEED])
		parse_seed(config, typed[OPT_SEED]);
	if (typed[OPT_SEED_FILE] && wallace_seed_file(config, typed[OPT_SEED_FILE]))
		die(EXIT_USAGE, "%s", wallace_error());
	if (!(config->flags & WALLACE_SEEDED) && (typed[OPT_STREAM] || typed[OPT_SKIP]))
		die(EXIT_USAGE, "--stream and --skip need --seed or --seed-file");
	if (typed[OPT_STREAM])
		config->stream = parse_count("--stream", typed[OPT_STREAM]);
	if (typed[OPT_STREAM_VERSION])
		config->stream_version = parse_from_one("--stream-version", typed[OPT_STREAM_VERSION],
							WALLACE_STREAM_VERSION_MAX);
}

void request_configure(struct request *request, const char *distribution)
{
	struct wallace_config *config = &request->config;
	const char *const *typed = request->typed;

	wallace_config_init(config, parse_distribution(distribution));
	if (typed[OPT_FORMAT])
		config->format = parse_format(typed[OPT_FORMAT]);
	if (typed[OPT_MEAN])
		config->mean = parse_real("--mean", typed[OPT_MEAN]);
	if (typed[OPT_SIGMA])
		config->sigma = parse_real("--sigma", typed[OPT_SIGMA]);
	configure_seed(config, typed);
	if (typed[OPT_ROUNDS])
		config->rounds = parse_from_one("--rounds", typed[OPT_ROUNDS], WALLACE_ROUNDS_MAX);
}

/* For samples that the library will not make: it still knows which streams there are. */
void request_check(const struct request *request)
{
	struct wallace_options options = { .source = WALLACE_SOURCE_PROCESS };
	struct wallace_config config = request->config;
	struct wallace *stream;

	/* One of the paper's uniform generators has rounds. */
	if (config.distribution == WALLACE_UNIFORM)
		config.rounds = 0;
	if (wallace_open(&stream, &config, &options))
		die(EXIT_USAGE, "%s", wallace_error());
	wallace_close(stream);
	explicit_bzero(&config, sizeof(config));
}

static void warn_if_format_loses(const struct wallace_config *config)
{
	const enum wallace_format format = config->format;
	const double largest = format == WALLACE_S16 ? INT16_MAX : INT32_MAX;
	const double size = fabs(config->mean);
	double spread = 0, reach = 0, step = 1;

	switch ((enum wallace_distribution)config->distribution) {
	case WALLACE_UNIFORM:
		return;
	case WALLACE_NORMAL:
		spread = config->sigma;
		reach = size + NORMAL_REACH * spread;
		break;
	case WALLACE_EXPONENTIAL:
		spread = config->mean;
		reach = EXPONENTIAL_REACH * spread;
		break;
	}
	if (format_is_float(format))
		step = exp2(logb(size)) * (format == WALLACE_F32 ? FLT_EPSILON : DBL_EPSILON);
	if (spread && spread < STEPS_MIN * step)
		warning("%s has steps of %g here, too coarse for a %s of %g; %s",
			format_names[format], step, config->sigma ? "sigma" : "mean", spread,
			format == WALLACE_F32 ? "use --format f64" :
			format == WALLACE_F64 ? "add the mean afterwards" :
			"scale it up, or use floats");
	else if (!format_is_float(format) && reach > largest)
		warning("%s ends at %.0f, so samples will be clipped; use a wider --format",
			format_names[format], largest);
}

static void open_hwrng(struct request *request)
{
	if (request->config.distribution != WALLACE_UNIFORM ||
	    request->config.format != WALLACE_U32)
		die(EXIT_USAGE, "--source hwrng gives only uniform words, in the format u32");
	for (int option = OPT_MEAN; option < OPT_END; option++)
		if (request->typed[option] && option != OPT_SOURCE)
			die(EXIT_USAGE, "--source hwrng takes no seed, method or other setting of a stream");
	request->hwrng = hwrng_open();
}

static void open_paper(struct request *request, struct wallace_options *options, uint64_t skip)
{
	struct wallace_config *config = &request->config;
	double skipped[SKIP_CHUNK];
	const char *why;

	if (options->source == WALLACE_SOURCE_DEVICE || options->backend)
		die(EXIT_USAGE, "the paper's generators run in the process, and have no back ends");
	request_check(request);
	if (!(config->flags & WALLACE_SEEDED) &&
	    getrandom(config->seed, sizeof(config->seed), 0) != sizeof(config->seed))
		die(EXIT_FAILURE, "getrandom() gave no seed: %m");
	request->paper = paper_open(request->typed[OPT_METHOD], config, &why);
	if (!request->paper)
		die(EXIT_USAGE, "--method %s: %s", request->typed[OPT_METHOD], why);
	if (request->typed[OPT_ROUNDS] && !paper_has_rounds(request->paper))
		warning("--rounds is ignored: %s has no pool", request->typed[OPT_METHOD]);
	if (request->typed[OPT_STREAM_VERSION])
		warning("--stream-version is ignored: the paper's generators have no versions");
	for (size_t count; skip; skip -= count) {
		count = skip < SKIP_CHUNK ? skip : SKIP_CHUNK;
		paper_fill(request->paper, skipped, count);
	}
}

static void open_ours(struct request *request, struct wallace_options *options, uint64_t skip)
{
	int error = wallace_open(&request->stream, &request->config, options);

	if (error == -ENOENT && module_is_absent())
		die_without_module();
	/* Where there is no module, the process is what the user expects. */
	if (!error && options->source == WALLACE_SOURCE_AUTO &&
	    wallace_source_of(request->stream) == WALLACE_SOURCE_PROCESS && !module_is_absent())
		warning("using the engine in this process (%s)",
			options->backend ? "as --backend is given" : wallace_error());
	if (!error && skip)
		error = wallace_seek(request->stream, skip);
	if (error)
		die(error == -EINVAL ? EXIT_USAGE : EXIT_FAILURE, "%s", wallace_error());
}

void request_open(struct request *request)
{
	const char *const *typed = request->typed;
	uint64_t skip = typed[OPT_SKIP] ? parse_count("--skip", typed[OPT_SKIP]) : 0;
	struct wallace_options options = {};

	if (typed[OPT_SOURCE])
		options.source = parse_choice("source", typed[OPT_SOURCE], source_names,
					      ARRAY_SIZE(source_names));
	if (typed[OPT_BACKEND] && strcmp(typed[OPT_BACKEND], "auto"))
		options.backend = typed[OPT_BACKEND];
	if (options.source == SOURCE_HWRNG)
		open_hwrng(request);
	else if (typed[OPT_METHOD] && strcmp(typed[OPT_METHOD], "wallace"))
		open_paper(request, &options, skip);
	else
		open_ours(request, &options, skip);
	explicit_bzero(request->config.seed, sizeof(request->config.seed));
	warn_if_format_loses(&request->config);
}

void request_fill(struct request *request, void *samples, size_t count)
{
	if (request->hwrng)
		hwrng_fill(request->hwrng, samples, count);
	else if (request->paper)
		paper_fill(request->paper, samples, count);
	else if (wallace_fill(request->stream, samples, count))
		die(EXIT_FAILURE, "%s", wallace_error());
}

void request_close(struct request *request)
{
	hwrng_close(request->hwrng);
	paper_close(request->paper);
	wallace_close(request->stream);
}
