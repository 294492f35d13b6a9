// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The generators of Brent's paper. */
#include "paper/paper.h"
#include "streams.h"

static void fill_paper(void *generator, void *out, size_t count)
{
	paper_fill(generator, out, count);
}

static void offer_all(const char *job, struct wallace_config config)
{
	const char *name, *why;

	for (unsigned int i = 0; (name = paper_name(i)); i++) {
		struct paper_generator *generator = paper_open(name, &config, &why);

		if (generator)
			offer(job, fill_paper, generator, "paper's %s", name);
	}
}

int main(void)
{
	struct wallace_config words;

	wallace_config_init(&words, WALLACE_UNIFORM);
	offer_all("f32", seeded_normal(WALLACE_F32, WALLACE_STREAM_V1));
	offer_all("f64", seeded_normal(WALLACE_F64, WALLACE_STREAM_V1));
	offer_all("words", words);
	return serve(NULL);
}
