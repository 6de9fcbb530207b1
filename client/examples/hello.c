/* Leaves two lines on the display: cc hello.c $(pkg-config --cflags --libs lcdmux) */
#include <lcdmux.h>
#include <stdio.h>

int main(void)
{
	struct lcdmux *lcd = lcdmux_new();
	int failed =
		lcdmux_connect(lcd, NULL) || lcdmux_show(lcd, "hi", "Hello\nfrom C", LCDMUX_KEEP);
	if (failed)
		fprintf(stderr, "%s\n", lcdmux_error(lcd));
	lcdmux_free(lcd);
	return failed;
}
