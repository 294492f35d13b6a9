/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef WALLACE_SENDFILE_H
#define WALLACE_SENDFILE_H

#include <errno.h>
#include <fcntl.h>
#include <sys/sendfile.h>
#include <unistd.h>

/*
 * sendfile(), wherever that works from /dev/urandom. A kernel that refuses it there, as
 * 5.10 does, must refuse ours with EINVAL, and serve the splice() that wallace(4) advises.
 */
static inline ssize_t send_to_file(int file, int stream, int bytes)
{
	int ends[2];

	if (sendfile(open("/dev/null", O_WRONLY), open("/dev/urandom", O_RDONLY), NULL, 1) == 1)
		return sendfile(file, stream, NULL, bytes);
	if (sendfile(file, stream, NULL, bytes) != -1 || errno != EINVAL || pipe(ends) ||
	    fcntl(ends[1], F_SETPIPE_SZ, bytes) < bytes ||
	    splice(stream, NULL, ends[1], NULL, bytes, 0) != bytes)
		return -1;
	return splice(ends[0], NULL, file, NULL, bytes, 0);
}

#endif /* WALLACE_SENDFILE_H */
