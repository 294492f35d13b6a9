// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A thread draws from a plug-in's generator, unloads the plug-in, and ends. So does another, later. */
#include <dlfcn.h>
#include <pthread.h>
#include <wallace_generator.h>

#define CALL(name) ((__typeof__(name) *)dlsym(plugin, #name))

static void *load_draw_and_unload(void *path)
{
	void *plugin = dlopen(path, RTLD_NOW);
	struct wallace_generator g;
	double x;

	if (!plugin || CALL(wallace_generator_init)(&g, WALLACE_STREAM_V2) ||
	    CALL(wallace_next_double)(&g, NULL, WALLACE_NORMAL, &x) || dlclose(plugin))
		return path;
	return dlopen(path, RTLD_NOW | RTLD_NOLOAD);
}

int main(int argc, char **argv)
{
	void *failed = NULL;
	pthread_t thread;

	for (int i = 0; i < 2 && !failed; i++)
		if (pthread_create(&thread, NULL, load_draw_and_unload, argv[1]) ||
		    pthread_join(thread, &failed))
			return 1;
	return !!failed;
}
