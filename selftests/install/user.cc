// SPDX-License-Identifier: GPL-2.0 OR MIT
/* In C++, the same samples as the program in libwallace(3). */
#include <cstdio>
#include <memory>
#include <wallace.h>

int main(void)
{
	wallace_config config;
	wallace *handle;

	wallace_config_init(&config, WALLACE_NORMAL);
	config.mean = 170;
	config.sigma = 8;
	config.stream_version = WALLACE_STREAM_V2;
	wallace_seed(&config, 42);
	if (wallace_open(&handle, &config, nullptr))
		return 1;

	std::unique_ptr<wallace, decltype(&wallace_close)> heights(handle, wallace_close);

	for (int i = 0; i < 5; i++)
		std::printf("%.9g\n", wallace_float(heights.get()));
}
