# The quick part of scripts/check, with the versions pinned in .venv. Install with: .venv/bin/pre-commit install
repos:
  - repo: local
    hooks:
      - id: format
        name: format
        entry: .venv/bin/ruff format
        language: system
        types: [python]
      - id: ruff
        name: ruff
        entry: .venv/bin/ruff check --fix
        language: system
        types: [python]
      - id: imports
        name: import rules
        entry: .venv/bin/lint-imports
        language: system
        types: [python]
        pass_filenames: false
      - id: catalogues
        name: Spanish catalogues
        entry: .venv/bin/python scripts/translate --check
        language: system
        files: \.(py|html|txt|po)$
        pass_filenames: false
