"""The form in which anything reaches the player."""

import hashlib
import json
from typing import Any, NamedTuple


class Packet(NamedTuple):
    """JSON for the browser, which parses it only if the id is new."""

    id: str
    json: str

    @classmethod
    def of(cls, content: dict[str, Any]) -> "Packet":
        text = json.dumps(content, separators=(",", ":"), default=lambda array: array.tolist())
        return cls(hashlib.sha256(text.encode()).hexdigest()[:32], text)
