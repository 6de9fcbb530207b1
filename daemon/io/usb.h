/* A USB device that takes vendor requests on its control endpoint. Only usb.c knows libusb. */
#pragma once

#include "daemon/io/device.h"

struct usb_id {
	const char *name; /* for messages */
	uint16_t vendor, product;
};

/* All zeros is closed. */
struct usb {
	const struct usb_id *id;
	struct libusb_context *context;
	struct libusb_device_handle *handle;
};

/*
 * Claims the first such device that nobody else has. A `port` that is not empty says where it must
 * be plugged in, as the kernel names it: 1-2.3. Call usb_close() even after failure.
 */
enum device_result usb_open(struct usb *usb, const struct usb_id *id, const char *port,
                            struct reason *why);
void usb_close(struct usb *usb);

/* A request with no data but its value and its index. */
bool usb_send(const struct usb *usb, uint8_t request, uint16_t value, uint16_t index,
              struct reason *why);

/* A request that is answered with exactly `size` bytes. */
bool usb_ask(const struct usb *usb, uint8_t request, uint8_t *answer, uint16_t size,
             struct reason *why);
