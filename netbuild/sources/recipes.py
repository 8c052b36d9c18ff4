"""A network that can be made again from a few words: a sample, a generated graph or a SNAP download."""

from collections.abc import Mapping
from dataclasses import dataclass

from netbuild.errors import InputError
from netbuild.graph.draft import Draft
from netbuild.sources import snap
from netbuild.sources.generators import MODELS, SEED, generate_draft
from netbuild.sources.samples import SAMPLES

TITLES = {key: entry.title for source in (SAMPLES, MODELS, snap.SNAP_NETWORKS) for key, entry in source.items()}


@dataclass(frozen=True)
class Recipe:
    key: str
    values: tuple[tuple[str, float], ...] = ()  # a model's parameters
    seed: int = 0

    @classmethod
    def of(cls, key: str, values: Mapping[str, object] | None = None, seed: int = 0) -> "Recipe":
        """A checked recipe, with a model's defaults filled in."""
        if key not in TITLES:
            raise InputError(f"There is no network {key!r}. Choose from {', '.join(TITLES)}.")
        if key not in MODELS:
            return cls(key)
        model = MODELS[key]
        return cls(key, tuple(model.check(values or {}).items()), int(SEED.check(seed)) if model.random else 0)

    @property
    def parameters(self) -> str:
        return " ".join(f"{name}={value}" for name, value in self.values)

    @property
    def title(self) -> str:
        if self.key not in MODELS:
            return TITLES[self.key]
        seed = f", seed {self.seed}" if MODELS[self.key].random else ""
        return f"{TITLES[self.key]} ({self.parameters.replace(' ', ', ')}{seed})"

    @property
    def blurb(self) -> str:
        if self.key in MODELS:
            return MODELS[self.key].blurb
        entry = SAMPLES.get(self.key) or snap.SNAP_NETWORKS[self.key]
        return f"{entry.blurb} {entry.credit.rstrip('.')}."

    def load(self) -> Draft:
        if self.key in MODELS:
            return generate_draft(self.key, dict(self.values), self.seed)
        return SAMPLES[self.key].load() if self.key in SAMPLES else snap.load(self.key)
