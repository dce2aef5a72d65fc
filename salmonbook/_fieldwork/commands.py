"""Options as the command spells them, and settings from what was typed."""

import os
import re
import shlex
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from .._core import Code, checks, joined
from .._core.notices import Argument, Placeholder
from .settings import Setting
from .tables.layout import as_list
from .tables.table import Template

_WINDOWS = os.name == "nt"


def option(name: str) -> str:
    return "--" + name.replace("_", "-")


def _word(value: Any) -> str:
    if isinstance(value, os.PathLike):
        return os.path.basename(value)
    if isinstance(value, float):
        return str(float(value)).removesuffix(".0")
    return "" if value is None else str(value)


def quoted(word: str) -> str:
    """Windows knows only double quotes, so other systems get them too, wherever they are safe."""
    if re.fullmatch(r"[\w./:=+-]+", word):
        return word
    if _WINDOWS:  # a quote is doubled, and so are the backslashes just before any quote
        return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", word).replace('"', '""') + '"'
    return shlex.quote(word) if re.search(r'["$`!]|\\(\\|\n|\Z)', word) else f'"{word}"'


def spelled(options: Mapping[str, Any]) -> str:
    """Keyword arguments as the command's options."""
    words = []
    for name, value in options.items():
        if value is None:
            continue
        if isinstance(value, bool) or (isinstance(value, Placeholder) and not value):
            words.append(option(f"no_{name}" if value is False else name))
            continue
        if name == "recode" and isinstance(value, Mapping):
            texts = [f"{h}={_word(a)}={_word(b)}" for h in value for a, b in value[h].items()]
        elif hasattr(value, "items"):
            texts = [f"{k}={_word(v)}" for k, values in value.items() for v in as_list(values)]
        else:
            texts = [_word(item) for item in as_list(value)]
        if isinstance(value, list) and not value:
            words.append(f"{option(name)}=")
        for text in texts:
            words.append(option(name) + ("=" if text.startswith("-") else " ") + quoted(text))
    return " ".join(words)


def command_line(path: str | os.PathLike[str], kind: str, options: Mapping[str, Any]) -> str:
    """The command that repeats ``workup(path, kind, **options)``."""
    file = os.fspath(path)
    file = quoted(f"./{file}" if file.startswith("-") else file)
    return f"salmonbook workup {file} --kind {kind} {spelled(options)}".rstrip()


def as_option(part: Any, verb: str) -> str:
    """The `Voice` of the command, in which "pass date_order='dmy'" is "add --date-order dmy"."""
    if isinstance(part, Argument):  # a plain word, such as year, reads as well as it is
        return option(part.name) if "_" in part.name and part.name.isidentifier() else part.name
    if isinstance(part, Template):
        return f"templates/{part.kind}.csv, which `salmonbook chapters DIR` saves"
    return joined({"pass": "add", "Pass": "Add"}.get(verb, verb), spelled(part.options))


def parsed(setting: Setting, typed: Sequence[str] | bool, label: str) -> Any:
    """A setting's value from what was typed: one text for each time that its option was given.

    A refusal calls the setting by ``label``.
    """
    if isinstance(typed, bool):
        return typed
    if setting.type == "list":
        return [text for text in typed if text]
    if setting.type == "words":
        words: dict[str, dict[str, str]] = {}
        for text in typed:
            if not (parts := re.fullmatch("([^=]*)=(.*)=([^=]*)", text, re.DOTALL)):
                remedy = f"Write it as {setting.placeholder}."
                raise Code("bad-option").error(f"{label} is {text!r}.", remedy)
            words.setdefault(parts[1], {})[parts[2]] = parts[3]
        return words
    by_name = setting.type in ("by name", "range") and any("=" in text for text in typed)
    if by_name or setting.type in ("pairs", "selection"):
        found: dict[str, list[str]] = {}
        for text in typed:
            name, equals, value = text.partition("=")
            if not equals:
                form = by_name_form(setting) if by_name else setting.placeholder
                raise Code("bad-option").error(f"{label} is {text!r}.", f"Write it as {form}.")
            found.setdefault(name, []).append(value)
        if setting.type == "selection":
            return {name: texts if texts[1:] else texts[0] for name, texts in found.items()}
        single = {name: _only(label, texts) for name, texts in found.items()}
        return {n: _value(setting, label, t) if by_name else t or None for n, t in single.items()}
    return _value(setting, label, _only(label, typed))


def by_name_form(setting: Setting) -> str:
    return f"NAME={setting.placeholder if setting.type == 'range' else 'NUMBER'}"


def as_share(text: str) -> str:
    """A percent as a share, to the same digits. Any other text is left as it is."""
    percent = re.fullmatch(r"\s*(\d+\.?\d*|\.\d+)\s*%\s*", text)
    return f"{Decimal(percent[1]).scaleb(-2):f}" if percent else text


def _only(label: str, texts: Sequence[str]) -> str:
    if len(set(texts)) > 1:
        raise Code("given-twice").error(f"{label} is given as {checks.listed(texts)}.", "Keep one.")
    return texts[0]


def _value(setting: Setting, label: str, text: str) -> str | float:
    if setting.type in ("text", "file", "range"):
        return text
    whole = setting.type == "integer"
    try:
        return int(text) if whole else float(as_share(text) if setting.is_share else text)
    except ValueError:
        wanted = "a whole number" if whole else "a number, such as 12 or 0.75"
        raise Code("not-a-number").error(f"{label} is {text!r}.", f"Give {wanted}.") from None
