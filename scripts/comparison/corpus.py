"""The sweeps that two builds are compared on."""

from pathlib import Path

import yaml

HERE = Path(__file__).resolve().parent
TEXTBOOK_MODELS = HERE.parent.parent / "tests/labels/models"


def write_corpus(folder: Path) -> list[Path]:
    """Saves each entry of corpus.yaml as a sweep file, and returns the paths."""
    paths = []
    for name, sweep in yaml.safe_load((HERE / "corpus.yaml").read_text("utf-8")).items():
        textbook = TEXTBOOK_MODELS / f"{sweep.get('model')}.yaml"
        if textbook.exists():
            sweep["model"] = textbook.name
            (folder / textbook.name).write_bytes(textbook.read_bytes())
        paths.append(folder / f"{name}.sweep.yaml")
        paths[-1].write_text(yaml.safe_dump(sweep, sort_keys=False, allow_unicode=True), "utf-8")
    return paths
