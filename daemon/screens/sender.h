/* A sender's name, as `list` gives it for a kept screen: "uid:1000", "token:NAME" or "local". */
#pragma once

enum { SENDER_SIZE = 72 };

#define TOKEN_SENDER "token:"
#define LOCAL_SENDER "local"
