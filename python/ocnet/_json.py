"""JSON with integers of any size. Python's own conversions refuse more than 4,300 digits, and `Decimal` does not."""

import json
from collections.abc import Callable
from decimal import Decimal
from typing import Any

SHORT = 600


def integer(digits: str) -> int:
    return int(digits) if len(digits) < SHORT else int(Decimal(digits))


def loads(text: str, record: Callable[[dict[str, Any]], Any]) -> Any:
    return json.loads(text, parse_int=integer, object_hook=record)


def dumps(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ",".join(f"{json.dumps(str(key))}:{dumps(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ",".join(map(dumps, value)) + "]"
    if isinstance(value, int) and value.bit_length() > SHORT:
        return str(Decimal(value))
    return json.dumps(value)
