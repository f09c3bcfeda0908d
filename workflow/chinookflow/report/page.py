"""The report: one HTML page that needs no network."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import xarray as xr
from jinja2 import Environment, PackageLoader, StrictUndefined

from chinookflow import __version__
from chinookflow.analysis.comparison import Comparison
from chinookflow.provenance import SYNTHETIC_NOTICE, Provenance
from chinookflow.report.charts import chart_style
from chinookflow.report.habitat_sections import habitat_sections
from chinookflow.report.sections import Section, sections_of
from chinookflow.resources import load_resource

UP_FRONT = ("Fallback", "Override", "Warning", "Setting")  # the kinds of note that open the page


@dataclass
class Chapter:
    """The results of one model and run, or the habitat."""

    anchor: str
    title: str
    caveats: Sequence[str]
    sections: list[Section]
    parameters_title: str
    parameters: dict[tuple[str, ...], str]  # name, value, meaning, status and source; and who has them


def render(
    comparisons: Sequence[Comparison],
    habitats: Mapping[str, xr.Dataset],
    year_types: Mapping[str, xr.Dataset],
    baseline: str,
    title: str,
    notes: Sequence[str],
    labels: Mapping[str, str],
) -> str:
    """`labels` holds each alternative's label, in the order of the comparisons. A study may have no `habitats`."""
    results = [each.attrs for each in comparisons]
    results += [
        {name: each.attrs for name, each in datasets.items()} for datasets in (habitats, year_types) if datasets
    ]
    provenances = {name: Provenance.of(*(attrs[name] for attrs in results)) for name in labels}
    handling = _grouped({name: provenance.notes for name, provenance in provenances.items()}, labels)
    with chart_style():
        chapters = [_model_chapter(each, labels, year_types) for each in comparisons]
        chapters += [_habitat_chapter(habitats, labels, baseline, handling)] if habitats else []
    checksums = {file: sha256 for each in provenances.values() for file, sha256 in each.checksums.items()}
    return (
        templates()
        .get_template("report.html")
        .render(
            title=title,
            version=__version__,
            synthetic=SYNTHETIC_NOTICE if any(each.synthetic for each in provenances.values()) else None,
            baseline=labels[baseline],
            labels=labels,
            notes=notes,
            departures={note: whose for note, whose in handling.items() if note[0] in UP_FRONT},
            readings={note: whose for note, whose in handling.items() if note[0] in ("Reading", "Range")},
            chapters=chapters,
            checksums=dict(sorted(checksums.items())),
            datasets=[
                dataset
                for dataset in load_resource("datasets.yaml")["datasets"].values()
                if any(file.startswith(dataset["repository"] + "/") for file in checksums)
            ],
        )
    )


def analysis_page(title: str, about: str, sections: Sequence[Section], provenance: Provenance) -> str:
    """The page of a calibration or a sensitivity analysis."""
    notes = [note for note in provenance.notes if note[0] in UP_FRONT]
    synthetic = SYNTHETIC_NOTICE if provenance.synthetic else None
    template = templates().get_template("analysis.html")
    return template.render(
        title=title, about=about, version=__version__, sections=sections, notes=notes, synthetic=synthetic
    )


def templates() -> Environment:
    return Environment(
        loader=PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def _grouped(by_alternative: Mapping[str, Iterable[Any]], labels: Mapping[str, str]) -> dict[Any, str]:
    """Each distinct item, and the alternatives that have it."""
    holders = defaultdict(list)
    for name, items in by_alternative.items():
        for item in items:
            holders[item].append(labels[name])
    return {item: "All" if len(names) == len(labels) else "; ".join(names) for item, names in holders.items()}


def _model_chapter(comparison: Comparison, labels: Mapping[str, str], year_types: Mapping[str, xr.Dataset]) -> Chapter:
    def written(value: float | dict[str, float]) -> str:
        if isinstance(value, dict):
            return "; ".join(f"{place} {number:.10g}" for place, number in value.items())
        return f"{value:.10g}"

    rows = {
        alternative: [
            (name, written(each["value"]), each["about"], each["status"], each["source"])
            for name, each in comparison.parameters(alternative).items()
        ]
        for alternative in labels
    }
    anchor, title = f"{comparison.model}-{comparison.run}", comparison.title
    sections = list(sections_of(comparison, labels, year_types))
    return Chapter(anchor, title, comparison.caveats, sections, f"Parameters of the {title}", _grouped(rows, labels))


def _habitat_chapter(
    habitats: Mapping[str, xr.Dataset], labels: Mapping[str, str], baseline: str, handling: Mapping[Any, str]
) -> Chapter:
    caveats = [
        text if whose == "All" else f"{text} ({whose})" for (kind, text), whose in handling.items() if kind == "Assumed"
    ]
    if any(kind == "Range" for kind, _ in handling):
        caveats.append(
            "Some months lie outside an area table, and take the areas at its nearest end. Provenance counts them."
        )
    rows = {
        alternative: [
            (f"{part}: {name}", f"{value:.4g}", "Most fry in a square metre", status, source)
            for part, by_class in json.loads(habitat.attrs["densities"]).items()
            for name, (value, status, source) in by_class.items()
        ]
        for alternative, habitat in habitats.items()
    }
    sections = list(habitat_sections(habitats, labels, baseline))
    return Chapter("habitat", "Rearing habitat", caveats, sections, "Densities of fry", _grouped(rows, labels))
