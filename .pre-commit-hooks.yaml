- id: noisyspell
  name: noisyspell
  description: List spelling errors in prose files
  entry: noisyspell check
  language: python
  files: &prose '(?i)\.(txt|text|md|markdown|mdx|rst|html?|tex|srt|vtt)$|(^|/)(README|CHANGELOG)$'
  exclude: &not_prose '(^|/)(.*requirements.*|constraints.*|CMakeLists|robots)\.txt$'
  types: [text]
  require_serial: true

- id: noisyspell-fix
  name: noisyspell (fix)
  description: Correct spelling errors in prose files
  entry: noisyspell correct --in-place
  language: python
  files: *prose
  exclude: *not_prose
  types: [text]
  require_serial: true
