"""What can go wrong."""


class Error(Exception):
    """The base of this module's errors."""


class Disconnected(Error, ConnectionError):
    """The daemon cannot be reached, has gone, or did not answer in time."""


class Refused(Error):
    """The daemon refused a request. `code` is the protocol's, and `path` names the member at fault."""

    def __init__(self, code: str, path: str, message: str) -> None:
        super().__init__(code, path, message)
        self.code, self.path, self.message = code, path, message

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message
