"""The report: one HTML page that needs no network."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from chinookflow import __version__
from chinookflow.analysis.comparison import Comparison
from chinookflow.provenance import SYNTHETIC_NOTICE, Provenance
from chinookflow.report.charts import chart_style
from chinookflow.report.sections import sections_of
from chinookflow.resources import load_resource


def render(comparisons: Sequence[Comparison], title: str, notes: Sequence[str], labels: Mapping[str, str]) -> str:
    """`labels` holds each alternative's label, in the order of the comparisons."""
    with chart_style():
        models = [(each, list(sections_of(each, labels)), _parameters(each, labels)) for each in comparisons]
    provenances = {name: Provenance.of(*(each.attrs[name] for each in comparisons)) for name in labels}
    handling = _grouped({name: provenance.notes for name, provenance in provenances.items()}, labels)
    checksums = {file: sha256 for each in provenances.values() for file, sha256 in each.checksums.items()}
    templates = Environment(
        loader=PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return templates.get_template("report.html").render(
        title=title,
        version=__version__,
        synthetic=SYNTHETIC_NOTICE if any(each.is_synthetic for each in comparisons) else None,
        baseline=labels[comparisons[0].baseline],
        labels=labels,
        notes=notes,
        departures={note: whose for note, whose in handling.items() if note[0] != "Reading"},
        readings={note: whose for note, whose in handling.items() if note[0] == "Reading"},
        models=models,
        checksums=dict(sorted(checksums.items())),
        datasets=[
            dataset
            for dataset in load_resource("datasets.yaml")["datasets"].values()
            if any(file.startswith(dataset["repository"] + "/") for file in checksums)
        ],
    )


def _grouped(by_alternative: Mapping[str, Iterable[Any]], labels: Mapping[str, str]) -> dict[Any, str]:
    """Each distinct item, and the alternatives that have it."""
    holders = defaultdict(list)
    for name, items in by_alternative.items():
        for item in items:
            holders[item].append(labels[name])
    return {item: "All" if len(names) == len(labels) else "; ".join(names) for item, names in holders.items()}


def _parameters(comparison: Comparison, labels: Mapping[str, str]) -> dict[tuple[str, ...], str]:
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
    return _grouped(rows, labels)
