// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Each of these reads a state, prints a sample of each stream, and writes the state again. */
#include <stdio.h>
#include <wallace_generator.h>

int main(void)
{
	char text[WALLACE_STATE_CHARS];
	struct wallace_generator g;
	double uniform, normal;
	float exponential;

	if (!fgets(text, sizeof(text), stdin) || wallace_generator_restore(&g, text) ||
	    wallace_next_double(&g, NULL, WALLACE_UNIFORM, &uniform) ||
	    wallace_next_double(&g, NULL, WALLACE_NORMAL, &normal) ||
	    wallace_next_float(&g, NULL, WALLACE_EXPONENTIAL, &exponential) ||
	    wallace_generator_save(&g, text))
		return 1;
	printf("%.15f %.15f %.15f\n%s\n", uniform + 10, normal + 10, exponential + 10.0, text);
}
