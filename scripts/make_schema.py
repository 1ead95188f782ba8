"""Write the scenario file's JSON Schema: `python -m scripts.make_schema`."""

import json
from pathlib import Path

from trpcore import Scenario

PATH = Path(__file__).parents[1] / "docs" / "scenario.schema.json"


def schema() -> dict[str, object]:
    model = Scenario.model_json_schema()
    # The library fills these two in, but a file has to state them.
    required = ["format", "version", *model["required"]]
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **model,
        "required": required,
    }


if __name__ == "__main__":
    PATH.write_text(json.dumps(schema(), indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
