"""What a result rests on. It travels in each dataset's attributes, from the readers to the report."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, Self

from chinookflow.files import parts_of, sha256

NoteKind = Literal["Fallback", "Override", "Warning", "Setting", "Reading", "Assumed", "Range"]
SYNTHETIC_MARK = "SYNTHETIC"  # in a DSS F-part, a HEC-RAS title or a GeoTIFF description
SYNTHETIC_NOTICE = (
    "SYNTHETIC DATA. These results rest on inputs made by a random generator, to show how chinookflow "
    "works. They say nothing about real water operations or real fish."
)


@dataclass
class Provenance:
    checksums: dict[str, str] = field(default_factory=dict)  # SHA-256 by input file
    notes: list[tuple[NoteKind, str]] = field(default_factory=list)
    synthetic: bool = False

    def note(self, kind: NoteKind, text: str) -> None:
        if (kind, text) not in self.notes:
            self.notes.append((kind, text))

    def read(self, label: str, path: Path) -> None:
        """Record the checksum of a file, and of any that belong with it."""
        for part in parts_of(path):
            name = label if part == path else (Path(label).parent / part.relative_to(path.parent)).as_posix()
            if name not in self.checksums:
                self.checksums[name] = sha256(part)

    @classmethod
    def of(cls, *attributes: Mapping[Any, Any]) -> Self:
        """Everything that datasets with these attributes rest on."""
        merged = cls()
        for attrs in attributes:
            merged.checksums |= json.loads(attrs.get("input_checksums", "{}"))
            merged.synthetic |= "synthetic" in attrs
            for kind, text in json.loads(attrs.get("notes", "[]")):
                merged.note(kind, text)
        return merged

    def attrs(self) -> dict[str, str]:
        return {
            "input_checksums": json.dumps(self.checksums, ensure_ascii=False),
            "notes": json.dumps(self.notes, ensure_ascii=False),
        } | ({"synthetic": SYNTHETIC_NOTICE} if self.synthetic else {})
