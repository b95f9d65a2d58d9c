"""What a sizing found, for a client: keys and rules in words, in the page's units."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from solarchimney.report import tables
from solarchimney.report.display_units import Units
from solarchimney.report.html_page import Paragraph
from solarchimney.report.specification_text import IDEAL_FLAP
from solarchimney.report.wording import listed
from solarchimney.results.flap import has_ideal_flap
from solarchimney.studies.sizing.answer import amount, cautions, steps, wanted, why_none
from solarchimney.studies.sizing.basis_words import kind_of
from solarchimney.studies.sizing.diagnosis import Attempt, Diagnosis
from solarchimney.studies.sizing.findings import Findings
from solarchimney.studies.sizing.key_words import Quantity, quantity_of
from solarchimney.studies.sizing.rule_words import with_titles
from solarchimney.studies.sizing.search import Trial
from solarchimney.studies.variation import Span, Variation

_GLAZED_AREA = Quantity("glazed area", "m2")
_AS_TYPED = (
    "A value after an equals sign is as it must be typed in the design file or the command, and "
    "so is metric."
)


@dataclass(frozen=True)
class PageAnswer:
    found: Findings
    diagnosis: Diagnosis | None
    units: Units

    @property
    def advised(self) -> Attempt | None:
        return self.diagnosis.advised if self.diagnosis else None

    @property
    def offered(self) -> Findings | None:
        """The design that passes, if only after changes."""
        return self.found if self.found.passes else self.advised.found if self.advised else None

    @property
    def is_priced(self) -> bool:
        return bool(self.found.problem.design.costs.given)

    def said(self, text: str) -> str:
        """A sentence of the terminal or the result files, as the page has it."""
        found = self.found
        names = [*found.served, *(device.name for device in found.problem.design.devices)]
        rules = (rule for table in found.problem.design.compliance for rule in table.rules)
        return self.units.sentence(with_titles(text, rules, names), names)

    def quantity(self, key: str) -> Quantity:
        """Of a key of the chimney that is sized."""
        problem = self.found.problem
        return quantity_of(key, replace(problem.design, devices=[problem.device]), self.units)

    def bounds(self, key: str, variation: Variation) -> str:
        quantity, units = self.quantity(key), self.units
        if isinstance(variation, Span):
            lowest, highest, _ = variation
            return f"from {quantity.cell(lowest, units)} to {quantity.text(highest, units)}"
        return ", ".join(quantity.text(value, units) for value in variation)

    def sizes(self, trial: Trial) -> str:
        settings = trial.settings.items()
        return listed(self.quantity(key).phrase(value, self.units) for key, value in settings)

    def cost_label(self) -> str:
        currency = self.found.problem.design.tariff.currency
        priced = "Cost" + f" ({currency})" * bool(currency)
        return priced if self.is_priced else _GLAZED_AREA.label(self.units)

    def cost(self, trial: Trial) -> float:
        return trial.cost if self.is_priced else float(_GLAZED_AREA.value(trial.area, self.units))

    def paragraphs(self) -> list[str]:
        """For the terminal."""
        texts = [paragraph.text for paragraph in self.blocks()]
        return [*texts, self.method()]

    def blocks(self) -> Iterator[Paragraph]:
        found, offered = self.found, self.offered
        if self.diagnosis is None:
            yield Paragraph(f"The {self._of_a_pass(found)}", "demand")
        else:
            first, *causes = map(self.said, why_none(found, self.diagnosis))
            yield from (Paragraph(first, "demand"), *map(Paragraph, causes))
        if self.advised and offered:
            yield Paragraph(f"What to change: {self._changes(self.advised, offered)}", "demand")
            yield Paragraph(f"With that, the {self._of_a_pass(offered)}")
        if offered:
            yield Paragraph(self._figures(offered))
        for other in self.diagnosis.others if self.diagnosis else []:
            assert other.found
            size = (
                self._priced(other.found.best) if self.is_priced else self._area(other.found.best)
            )
            yield Paragraph(f"This passes too, with {size}: {self.said(steps(other.remedies))}")
        for words in cautions((offered or found)._replace(requirements=found.requirements)):
            yield Paragraph(self.said(words), "demand")
        if self.diagnosis and self.units.is_inch_pound and self.diagnosis.attempts[1:]:
            yield Paragraph(_AS_TYPED, "note")

    def method(self) -> str:
        found = self.offered or self.found
        model = f"with the model of a {kind_of(found.device)}"
        words = found.method.replace(f"with {found.device.model.kind}", model)
        is_ideal = self.offered is not None and has_ideal_flap(found.device)
        return self.said(words + f" {IDEAL_FLAP}" * is_ideal)

    def _changes(self, advised: Attempt, changed: Findings) -> str:
        """As they are to be typed, and then their quantities in words."""
        keys: dict[str, object] = {}
        for key, value in advised.changes.items():
            keys |= (
                {f"{key}.{k}": v for k, v in value.items()}
                if isinstance(value, dict)
                else {key: value}
            )
        pairs = ((quantity_of(k, changed.problem.design, self.units), v) for k, v in keys.items())
        words = [q.phrase(v, self.units) for q, v in pairs if v is not None and q.unit != "1"]
        typed = self.said(steps(advised.remedies))
        return f"{_ended(typed)} {_ended(f'In words: {listed(words)}')}" if words else typed

    def _of_a_pass(self, found: Findings) -> str:
        least = "cheapest" if self.is_priced else "smallest"
        return self.said(f"{least} chimney found that meets {wanted(found)}") + _ended(
            f" has {self.sizes(found.best)}"
        )

    def _figures(self, found: Findings) -> str:
        best = found.best
        words = f"It has {self._area(best)}" + f" and {self._priced(best)}" * self.is_priced + "."
        if found.share_passing is not None:
            return (
                f"{words} It passes in {tables.percent(found.share_passing, 0)} of the error "
                "band's sample: runs with the uncertain inputs spread over their ranges."
            )
        if all("share_of_hours" in rule.method.settings for *_, rule in found.requirements.rules):
            words += (
                f" It meets the limit in {tables.percent(best.share_met)} of the occupied hours."
            )
        return f"{words} It has no reserve for the model's error, so a bare pass is marginal."

    def _area(self, trial: Trial) -> str:
        area = amount(_GLAZED_AREA.value(trial.area, self.units))
        return f"a glazed area of {area} {_GLAZED_AREA.unit_name(self.units)}"

    def _priced(self, trial: Trial) -> str:
        return f"a cost of {amount(trial.cost)} {self.found.problem.design.tariff.currency}".strip()


def _ended(sentence: str) -> str:
    return f"{sentence.removesuffix('.')}."
