// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * fuzz [SECONDS [SEED]]: threads race every call of the ABI on shared files and
 * mappings. The debug kernel does most of the judging. This checks that errors
 * are of expected kinds, and that a seeded file gives its own bytes throughout.
 */
#include <err.h>
#include <sys/uio.h>

#include "check.h"

#define THREADS		4
#define SLOTS		6
#define SLOT_BYTES	(2 * WALLACE_RING_MIN)
#define KNOWN_BYTES	(64 * KIB)
/* Slot n is descriptor FIRST_FD + n. Slot 0 holds the known stream, and is never replaced. */
#define FIRST_FD	100

/* Mappings go only here, and only the kernel touches it, so no race can crash us. */
static char *arena;
static const char *known;
static pthread_t threads[THREADS];
static _Atomic uint64_t last_produced[SLOTS];
static _Atomic bool stop;

static _Thread_local unsigned short random_state[3];
static _Thread_local char scratch[SLOT_BYTES];

static unsigned long below(unsigned long limit)
{
	return nrand48(random_state) % limit;
}

static size_t any_size(void)
{
	return below(2 << below(16));
}

static char *any_memory(void)
{
	return below(2) ? scratch + below(64) : arena + below((SLOTS - 1) * SLOT_BYTES);
}

static char *slot_memory(int slot)
{
	return arena + slot * SLOT_BYTES;
}

static long do_read(int slot)
{
	/* Often into this very file's ring. */
	return read(FIRST_FD + slot, below(3) ? any_memory() : slot_memory(slot), any_size());
}

static long do_readv(int slot)
{
	struct iovec pieces[] = { { any_memory(), any_size() }, { any_memory(), any_size() } };

	return preadv2(FIRST_FD + slot, pieces, 2, below(2) ? -1 : (off_t)any_size(),
		       below(2) ? RWF_NOWAIT : 0);
}

static long do_known_pread(int slot)
{
	size_t at = below(KNOWN_BYTES);
	ssize_t got = pread(FIRST_FD, scratch, below(KNOWN_BYTES - at), at);

	if (got < 0 || memcmp(known + at, scratch, got))
		errx(1, "the seeded stream is wrong at %zu", at);
	return got;
}

static long do_write(int slot)
{
	return write(FIRST_FD + slot, any_memory(), any_size() / 8);
}

static long do_seek(int slot)
{
	off_t offset = below(4) ? (off_t)any_size() : INT64_MAX >> below(3) & -(1LL << below(40));

	return lseek(FIRST_FD + slot, offset, below(6)) < 0 ? -1 : 0;
}

static long replace(int slot, int fd)
{
	if (fd < 0)
		return fd;
	if (slot)
		dup2(fd, FIRST_FD + slot);
	last_produced[slot] *= !slot;
	return close(fd);
}

static long do_open(int slot)
{
	return replace(slot, open(wallace_device_path(1 + below(3)), O_RDWR));
}

static long do_create(int slot)
{
	struct wallace_config config = seeded(1 + below(3), 1 + below(5));

	if (below(2))
		wallace_config_init(&config, config.distribution);
	config.stream_version = 1 + below(WALLACE_STREAM_VERSION_MAX);
	while (!below(3))
		((char *)&config)[below(sizeof(config))] ^= 1 << below(8);
	return replace(below(SLOTS), ioctl(FIRST_FD + slot, WALLACE_IOC_CREATE, &config));
}

static long do_close(int slot)
{
	return slot && !below(4) ? close(FIRST_FD + slot) : 0;
}

/* A failed MAP_FIXED may leave a hole, which only a reseed's scratch page can take. */
static long do_map(int slot)
{
	size_t bytes = below(2) ? SLOT_BYTES >> below(3) : 1 + below(SLOT_BYTES);
	bool clones = !below(8);

	return (long)mmap(slot_memory(slot), clones ? 4096 : bytes,
			  clones ? PROT_READ : PROT_READ | PROT_WRITE,
			  MAP_SHARED | MAP_FIXED | (below(4) ? 0 : MAP_POPULATE),
			  FIRST_FD + slot, clones ? WALLACE_MMAP_CLONES : WALLACE_MMAP_RING);
}

static long do_unmap(int slot)
{
	size_t at = below(SLOT_BYTES / 4096) * 4096, bytes = 1 + below(SLOT_BYTES - at);

	if (below(2))
		return madvise(slot_memory(slot) + at, bytes, MADV_DONTNEED);
	return munmap(slot_memory(slot) + at, bytes);
}

static long do_remap(int slot)
{
	return (long)mremap(slot_memory(slot), 4096 << below(5), 4096 << below(5),
			    MREMAP_MAYMOVE | MREMAP_FIXED, slot_memory(below(SLOTS)));
}

static long do_refill(int slot)
{
	struct wallace_refill request = { last_produced[slot] - (below(2) ? any_size() : 0) };
	int result = ioctl(FIRST_FD + slot, WALLACE_IOC_REFILL,
			   below(8) ? (void *)&request : slot_memory(slot));

	if (request.produced)
		last_produced[slot] = request.produced;
	return result;
}

/* The other threads may starve it past its deadline, or unmap its scratch page. */
static long reseed(int slot)
{
	int result = ioctl(FIRST_FD + slot, WALLACE_IOC_RESEED, 0);

	if (result && (errno == ETIMEDOUT || errno == EIO))
		errno = EAGAIN;
	return result;
}

static long do_other_ioctl(int slot)
{
	if (!below(30))
		return reseed(slot);
	return ioctl(FIRST_FD + slot, _IOC(below(4), WALLACE_IOC_TYPE, 0xc0 + below(2) * 2,
					   below(1 << below(14))), any_memory());
}

static long do_signal(int slot)
{
	return pthread_kill(threads[below(THREADS)], SIGUSR1);
}

static long do_fork(int slot)
{
	pid_t child = below(4) ? 0 : fork() ?: -2;

	while (child == -2) {
		do_map(below(SLOTS));
		do_refill(below(SLOTS));
		do_read(below(SLOTS));
	}
	if (child <= 0)
		return child;
	usleep(below(20000));
	kill(child, SIGKILL);
	return TEMP_FAILURE_RETRY(waitpid(child, NULL, 0));
}

#define OPERATION(name) { #name, do_##name }

static struct operation {
	const char *name;
	long (*run)(int slot);
	_Atomic unsigned long tried, succeeded;
} operations[] = {
	OPERATION(read), OPERATION(readv), OPERATION(known_pread), OPERATION(write),
	OPERATION(seek), OPERATION(open), OPERATION(create), OPERATION(close), OPERATION(map),
	OPERATION(unmap), OPERATION(remap), OPERATION(refill), OPERATION(other_ioctl),
	OPERATION(signal), OPERATION(fork),
};

static bool is_expected(int error)
{
	return error == EBADF || error == EFAULT || error == EINVAL || error == EBUSY ||
	       error == EAGAIN || error == ENXIO || error == EPERM || error == EOVERFLOW ||
	       error == ENOTTY || error == ENOMEM;
}

static pthread_barrier_t together;

static void *fuzz(void *seed)
{
	memcpy(random_state, &seed, sizeof(int));
	pthread_barrier_wait(&together);
	while (!stop) {
		struct operation *operation = &operations[below(ARRAY_SIZE(operations))];

		operation->tried++;
		if (operation->run(below(SLOTS)) != -1)
			operation->succeeded++;
		else if (!is_expected(errno))
			err(1, "%s", operation->name);
	}
	/* No thread ends while another might signal it. */
	pthread_barrier_wait(&together);
	return NULL;
}

static void ignore(int number)
{
}

int main(int argc, char **argv)
{
	struct wallace_config config = seeded(WALLACE_NORMAL, WALLACE_F32);
	long seconds = argc > 1 ? atol(argv[1]) : 10, seed = argc > 2 ? atol(argv[2]) : 1;
	bool all_worked = true;

	config.stream_version = WALLACE_STREAM_VERSION_MAX;
	known = expected_bytes(&config, 0, KNOWN_BYTES);
	if (dup2(create_stream(&config), FIRST_FD) < 0)
		err(1, "the known stream");
	arena = mmap(NULL, SLOTS * SLOT_BYTES, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	sigaction(SIGUSR1, &(struct sigaction){ .sa_handler = ignore }, NULL);
	pthread_barrier_init(&together, NULL, THREADS + 1);
	for (long i = 0; i < THREADS; i++)
		pthread_create(&threads[i], NULL, fuzz, (void *)(seed * THREADS + i));

	pthread_barrier_wait(&together);
	sleep(seconds);
	/* A slow machine gets the time that it needs to reach everything. */
	while (operations[0].tried < 300)
		sleep(1);
	stop = true;
	pthread_barrier_wait(&together);

	for (size_t i = 0; i < ARRAY_SIZE(operations); i++) {
		printf("# %s: %lu of %lu succeeded\n", operations[i].name, operations[i].succeeded,
		       operations[i].tried);
		all_worked &= operations[i].succeeded > 0;
	}
	printf("%s 1 - every call was raced, with seed %ld\n1..1\n", all_worked ? "ok" : "not ok",
	       seed);
	return !all_worked;
}
