#include "daemon/io/uart.h"

#include <errno.h>
#include <string.h>
#include <sys/file.h>
#include <termios.h>

#include "common/clock.h"
#include "daemon/io/pause.h"

#define WRITE_TIMEOUT SECOND

enum { BITS_PER_BYTE = 10 };

static const struct {
	int baud;
	speed_t speed;
} speeds[] = {
	{ 1200, B1200 },   { 2400, B2400 },   { 4800, B4800 },   { 9600, B9600 },
	{ 19200, B19200 }, { 38400, B38400 }, { 57600, B57600 }, { 115200, B115200 },
};

static speed_t speed_of(int baud)
{
	for (size_t i = 0; i < COUNT(speeds); i++)
		if (speeds[i].baud == baud)
			return speeds[i].speed;
	return B0;
}

bool uart_has_speed(int baud)
{
	return speed_of(baud) != B0;
}

enum device_result uart_open(struct uart *uart, const char *path, struct reason *why)
{
	struct byte_stream *stream = &uart->stream;
	enum device_result result = device_claim(&stream->device, DEVICE_SERIAL, path, 0, why);

	stream->name = path;
	if (result != DEVICE_READY)
		return result;
	/* This is the lock that terminal programs take and respect. */
	if (flock(stream->device.fd, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK) {
		reason_set(why, "%s is already in use: another program has locked it", path);
		byte_stream_close(stream);
		return DEVICE_TAKEN;
	}
	return DEVICE_READY;
}

bool uart_set_speed(struct uart *uart, int baud, struct reason *why)
{
	/* Without HUPCL the handshake lines stay up after a close. Some modules live on them. */
	struct termios mode = { .c_cflag = CS8 | CREAD | CLOCAL,
		                .c_iflag = IGNBRK | IGNPAR,
		                .c_cc[VMIN] = 1 };
	int fd = uart->stream.device.fd;

	uart->baud = baud;
	cfsetspeed(&mode, speed_of(baud));
	if (tcsetattr(fd, TCSANOW, &mode) || tcflush(fd, TCIFLUSH))
		return reason_set(why, "cannot use %s as a serial port: %s", uart->stream.name,
		                  strerror(errno));
	return true;
}

bool uart_send(const struct uart *uart, const uint8_t *bytes, size_t size, struct reason *why)
{
	if (!byte_stream_write(&uart->stream, bytes, size, clock_now() + WRITE_TIMEOUT, why)) {
		tcflush(uart->stream.device.fd, TCOFLUSH); /* or close() would wait for them */
		return false;
	}
	pause_until(clock_now() + (int64_t)size * BITS_PER_BYTE * SECOND / uart->baud);
	return true;
}
