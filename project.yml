title: "spacy-noisyspell"
description: >-
  Builds, evaluates and benchmarks the corrector's tables. Override a variable like this:
  `spacy project run train-tables . --vars.corpus my/text`.

vars:
  config: "configs/english.cfg"
  # A folder of text. Without it, what needs text is carried over from the bundled tables.
  corpus: "corpus"
  output: "output/pipeline"
  # The results of slow steps, for the next build. It is safe to delete.
  cache: "output/cache"
  # Labelled real errors to calibrate on, and a test set whose misspellings must not be learned.
  calibration: ""
  withheld: ""
  # Labelled files or folders for `evaluate`. With none, a sample from the data packages is used.
  eval_data: ""
  # Text for `benchmark`: a file, or a folder of the evaluation sets.
  benchmark_text: "docs/how-it-works.md"

directories: ["assets", "configs", "output"]

workflows:
  all:
    - install-data
    - train-tables
    - evaluate

commands:
  - name: "install-data"
    help: "Install the pinned data packages, and what evaluation and benchmarks need"
    script:
      - "python -m pip install --editable '.[data,plots,benchmark]'"

  - name: "train-tables"
    help: "Build the tables, and write a pipeline that spacy.load opens"
    script:
      - "python scripts/cli.py train '${vars.corpus}' --config '${vars.config}' --output '${vars.output}' --calibration '${vars.calibration}' --withheld-pairs '${vars.withheld}' --cache '${vars.cache}'"
    outputs:
      - "${vars.output}"
    no_skip: true

  - name: "bundle"
    help: "Replace the bundled tables with those that train-tables wrote"
    script:
      - "python scripts/bundle.py '${vars.output}'"

  - name: "evaluate"
    help: "Compare all the methods, and write output/report/report.md"
    script:
      - "python scripts/cli.py evaluate ${vars.eval_data} --method all --report output/report"

  - name: "benchmark"
    help: "Measure speed and memory beside other correctors and spaCy's tokenizer"
    script:
      - "python benchmarks/run.py '${vars.benchmark_text}'"
