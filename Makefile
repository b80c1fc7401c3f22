# Each target sets up its own virtual environment. PYTHON must be 3.11 or later.
PYTHON ?= python3

.PHONY: demo test lint

demo: .venv-demo/ready
	.venv-demo/bin/symheat build examples/exam.toml --copies 3 --out build

test: .venv-test/ready
	.venv-test/bin/pytest -q -n auto

lint: .venv-lint/ready
	.venv-lint/bin/ruff check .
	.venv-lint/bin/ruff format --check .
	.venv-lint/bin/mypy
	.venv-lint/bin/lint-imports

.venv-test/ready: EXTRAS = [test]
.venv-lint/ready: EXTRAS = [lint]
.venv-%/ready: pyproject.toml
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --disable-pip-version-check --editable '.$(EXTRAS)'
	touch $@
