#include "daemon/io/usb.h"

#include <libusb.h>
#include <stdio.h>
#include <string.h>

#include "common/library.h"

#define libusb_claim_interface LOADED(libusb_claim_interface)
#define libusb_close LOADED(libusb_close)
#define libusb_control_transfer LOADED(libusb_control_transfer)
#define libusb_exit LOADED(libusb_exit)
#define libusb_free_device_list LOADED(libusb_free_device_list)
#define libusb_get_bus_number LOADED(libusb_get_bus_number)
#define libusb_get_device_descriptor LOADED(libusb_get_device_descriptor)
#define libusb_get_device_list LOADED(libusb_get_device_list)
#define libusb_get_port_numbers LOADED(libusb_get_port_numbers)
#define libusb_init LOADED(libusb_init)
#define libusb_open LOADED(libusb_open)
#define libusb_strerror LOADED(libusb_strerror)

enum { TIMEOUT_MS = 1000, MAX_DEPTH = 7 };

static bool is_at_port(libusb_device *device, const char *port)
{
	uint8_t hops[MAX_DEPTH];
	int depth = libusb_get_port_numbers(device, hops, MAX_DEPTH);
	char name[4 * (MAX_DEPTH + 1)];
	int length = snprintf(name, sizeof name, "%d", libusb_get_bus_number(device));

	for (int i = 0; i < depth; i++)
		length += snprintf(name + length, sizeof name - (size_t)length, "%c%d",
		                   i ? '.' : '-', hops[i]);
	return !strcmp(name, port);
}

static bool is_wanted(libusb_device *device, const struct usb_id *id, const char *port)
{
	struct libusb_device_descriptor descriptor;

	if (libusb_get_device_descriptor(device, &descriptor))
		return false;
	if (descriptor.idVendor != id->vendor || descriptor.idProduct != id->product)
		return false;
	return !*port || is_at_port(device, port);
}

/* The kernel gives an interface to one program at a time, which makes it the device's lock. */
static int claim(struct usb *usb, libusb_device *device)
{
	libusb_device_handle *handle;
	int error = libusb_open(device, &handle);

	if (error)
		return error;
	error = libusb_claim_interface(handle, 0);
	if (error)
		libusb_close(handle);
	else
		usb->handle = handle;
	return error;
}

static int claim_first(struct usb *usb, const char *port)
{
	libusb_device **devices;
	ssize_t count = libusb_get_device_list(usb->context, &devices);
	int error = LIBUSB_ERROR_NO_DEVICE;

	if (count < 0)
		return (int)count;
	for (ssize_t i = 0; i < count && !usb->handle; i++)
		if (is_wanted(devices[i], usb->id, port))
			error = claim(usb, devices[i]);
	libusb_free_device_list(devices, true);
	return error;
}

static bool explain(const struct usb *usb, int error, struct reason *why)
{
	const struct usb_id *id = usb->id;

	if (error == LIBUSB_ERROR_NO_DEVICE)
		return reason_set(why, "no %s (USB %04x:%04x) is plugged in", id->name, id->vendor,
		                  id->product);
	if (error == LIBUSB_ERROR_ACCESS)
		return reason_set(
			why,
			"no permission to open the %s: lcdmux's udev rules give it to the "
			"user lcdmux when it is plugged in",
			id->name);
	if (error == LIBUSB_ERROR_BUSY)
		return reason_set(why, "the %s is already in use: another program owns it",
		                  id->name);
	return reason_set(why, "cannot use the %s: %s", id->name, libusb_strerror(error));
}

enum device_result usb_open(struct usb *usb, const struct usb_id *id, const char *port,
                            struct reason *why)
{
	reason_set(why, "the %s: ", id->name);
	if (!library_load(SONAME_LCD2USB, "USB", why))
		return DEVICE_ABSENT;

	/* A new context lists the devices afresh, even where no udev tells of replugging. */
	int error = libusb_init(&usb->context);

	usb->id = id;
	if (!error)
		error = claim_first(usb, port);
	if (!error)
		return DEVICE_READY;
	explain(usb, error, why);
	if (error == LIBUSB_ERROR_NO_DEVICE && *port)
		reason_append(why, " at port %s", port);
	return error == LIBUSB_ERROR_BUSY ? DEVICE_TAKEN : DEVICE_ABSENT;
}

void usb_close(struct usb *usb)
{
	if (usb->handle)
		libusb_close(usb->handle);
	if (usb->context)
		libusb_exit(usb->context);
	*usb = (struct usb){ 0 };
}

bool usb_send(const struct usb *usb, uint8_t request, uint16_t value, uint16_t index,
              struct reason *why)
{
	int result = libusb_control_transfer(usb->handle, LIBUSB_REQUEST_TYPE_VENDOR, request,
	                                     value, index, NULL, 0, TIMEOUT_MS);

	if (result < 0)
		return explain(usb, result, why);
	return true;
}

bool usb_ask(const struct usb *usb, uint8_t request, uint8_t *answer, uint16_t size,
             struct reason *why)
{
	int result = libusb_control_transfer(usb->handle,
	                                     LIBUSB_REQUEST_TYPE_VENDOR | LIBUSB_ENDPOINT_IN,
	                                     request, 0, 0, answer, size, TIMEOUT_MS);

	if (result != size)
		return explain(usb, result < 0 ? result : LIBUSB_ERROR_IO, why);
	return true;
}
