#include "common/library.h"

#include <dlfcn.h>
#include <errno.h>

bool library_load(const char *soname, const char *purpose, struct reason *why)
{
	if (dlopen(soname, RTLD_NOW | RTLD_GLOBAL))
		return true;
	return reason_append(why, "%s needs the library %s, which cannot be loaded (%s)", purpose,
	                     soname, dlerror());
}

void *library_symbol(const char *name)
{
	int saved = errno;
	void *symbol = dlsym(RTLD_DEFAULT, name);

	errno = saved;
	return symbol;
}
