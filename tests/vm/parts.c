// SPDX-License-Identifier: MIT
/*
 * A kernel module that gives a virtual machine a light of each class, and a button for the kernel's
 * own gpio-keys. An LED and a keyboard of no concern to lcdmux come with them.
 */
#include <linux/backlight.h>
#include <linux/gpio_keys.h>
#include <linux/input.h>
#include <linux/led-class-multicolor.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>

static int button; /* a GPIO's number */
module_param(button, int, 0444);

static struct platform_device *board, *keys;

static void led_set(struct led_classdev *led, enum led_brightness brightness)
{
}

static int backlight_set(struct backlight_device *backlight)
{
	return 0;
}

static int pwm_set(struct pwm_chip *chip, struct pwm_device *pwm, const struct pwm_state *state)
{
	return 0;
}

static int add_lights(struct device *parent)
{
	static struct mc_subled colors[] = { { .color_index = LED_COLOR_ID_GREEN },
		                             { .color_index = LED_COLOR_ID_BLUE },
		                             { .color_index = LED_COLOR_ID_RED } };
	static struct led_classdev_mc lcd = {
		.led_cdev = { .name = "lcd", .max_brightness = 255, .brightness_set = led_set },
		.num_colors = ARRAY_SIZE(colors),
		.subled_info = colors,
	};
	static struct led_classdev power = { .name = "power", .brightness_set = led_set };
	static const struct backlight_properties properties = { .type = BACKLIGHT_RAW,
		                                                .max_brightness = 10 };
	static const struct backlight_ops backlight_ops = { .update_status = backlight_set };
	static const struct pwm_ops pwm_ops = { .apply = pwm_set };
	static struct pwm_chip pwm = { .ops = &pwm_ops, .npwm = 2 };
	int error = devm_led_classdev_multicolor_register(parent, &lcd);

	pwm.dev = parent;
	if (!error)
		error = devm_led_classdev_register(parent, &power);
	if (!error)
		error = devm_pwmchip_add(parent, &pwm);
	if (error)
		return error;
	return PTR_ERR_OR_ZERO(devm_backlight_device_register(parent, "lcd", parent, NULL,
	                                                      &backlight_ops, &properties));
}

static int add_keys(struct device *parent)
{
	static struct gpio_keys_button enter = { .code = KEY_ENTER };
	const struct gpio_keys_platform_data data = { .buttons = &enter, .nbuttons = 1 };
	struct input_dev *keyboard = devm_input_allocate_device(parent);
	int error;

	if (!keyboard)
		return -ENOMEM;
	input_set_capability(keyboard, EV_KEY, KEY_A);
	error = input_register_device(keyboard);
	if (error)
		return error;
	enter.gpio = button;
	keys = platform_device_register_data(NULL, "gpio-keys", PLATFORM_DEVID_NONE, &data,
	                                     sizeof(data));
	return PTR_ERR_OR_ZERO(keys);
}

static int parts_probe(struct platform_device *device)
{
	int error = add_lights(&device->dev);

	return error ? error : add_keys(&device->dev);
}

static struct platform_driver driver = { .driver.name = "parts" };

static int __init parts_add(void)
{
	board = platform_create_bundle(&driver, parts_probe, NULL, 0, NULL, 0);
	return PTR_ERR_OR_ZERO(board);
}

static void __exit parts_remove(void)
{
	platform_device_unregister(keys);
	platform_device_unregister(board);
	platform_driver_unregister(&driver);
}

module_init(parts_add);
module_exit(parts_remove);
MODULE_DESCRIPTION("Lights and a button for the tests of lcdmux");
MODULE_LICENSE("Dual MIT/GPL");
