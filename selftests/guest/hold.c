// SPDX-License-Identifier: GPL-2.0 OR MIT
/* hold COMMAND...: runs a command while a ring is mapped and no file is open. */
#include "check.h"

int main(int argc, char **argv)
{
	int fd = open(NORMAL_DEVICE, O_RDWR);

	if (argc < 2 || map_ring(fd, WALLACE_RING_MIN) == MAP_FAILED || close(fd))
		return 2;
	if (!fork())
		return execvp(argv[1], argv + 1);
	return child_result();
}
