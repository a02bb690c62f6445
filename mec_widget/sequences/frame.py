"""The bytes that a cover carries: a message made uniform by a key, with its length and a check.

    salt (2 bytes) | tag (3 bytes) | (length (1 or 2 bytes) | message) XOR keystream

This is the synthetic-IV construction on HMAC-SHA-256 and SHAKE-256: the tag both authenticates
the message and, with the salt, selects the keystream. Stored covers depend on every byte of it.
"""

import hashlib
import hmac

MAX_MESSAGE = 10_000
"""Bytes in a message."""

_SALT, _TAG = 2, 3
IV = _SALT + _TAG
"""Bytes that come before the keystream starts."""

_SHORT = 128  # a length below this takes one byte


def as_bytes(what: str, given: object) -> bytes:
    if isinstance(given, str):
        try:
            return given.encode()
        except UnicodeEncodeError as error:
            raise ValueError(f"The {what} cannot be written in UTF-8: {error.reason}.") from None
    if isinstance(given, bytes | bytearray | memoryview):
        return bytes(given)
    raise TypeError(f"The {what} must be text or bytes, not {type(given).__name__}.")


class Key:
    """Every secret that the two sides share, each derived under a name of its own."""

    def __init__(self, key: object) -> None:
        if not (secret := as_bytes("key", key)):
            raise ValueError("The key is empty. Make one with secrets.token_hex().")
        self._secret = hmac.digest(b"mec-widget cover 1", secret, "sha256")

    def stream(self, purpose: str, data: bytes, size: int) -> bytes:
        """`size` bytes that look uniform, and unrelated to any others, without the key."""
        seed = hmac.digest(self._secret, purpose.encode() + b"\0" + data, "sha256")
        return hashlib.shake_256(seed).digest(size)

    def seal(self, message: bytes, finish: bool, noise: bytes) -> bytes:
        """The frame. The tag covers `finish`, so that a cover cannot lose its ending unnoticed."""
        salt = self.stream("salt", noise + message, _SALT)  # uniform even if the noise is not
        iv = salt + self._tag(salt, message, finish)
        n = len(message)
        length = bytes([n] if n < _SHORT else [_SHORT + n // 256, n % 256])
        return iv + self._masked(iv, length + message)

    def frame_size(self, start: bytes) -> int | None:
        """The size of the frame that starts so, or None if it is too soon to tell."""
        length = self._masked(start[:IV], start[IV : IV + 2])
        if length and length[0] < _SHORT:
            return IV + 1 + length[0]
        return IV + 2 + (length[0] - _SHORT) * 256 + length[1] if len(length) == 2 else None

    def open(self, frame: bytes) -> tuple[bytes, bool] | None:
        """The message and `finish`, or None if the tag is not theirs."""
        body = self._masked(frame[:IV], frame[IV:])
        message = body[1 if body[0] < _SHORT else 2 :]
        for finish in (False, True):
            if hmac.compare_digest(frame[_SALT:IV], self._tag(frame[:_SALT], message, finish)):
                return message, finish
        return None

    def _tag(self, salt: bytes, message: bytes, finish: bool) -> bytes:
        return self.stream("tag", salt + bytes([finish]) + message, _TAG)

    def _masked(self, iv: bytes, data: bytes) -> bytes:
        mask = self.stream("mask", iv, len(data))
        return bytes(a ^ b for a, b in zip(data, mask, strict=True))
