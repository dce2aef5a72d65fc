format: jb-book
root: chapters/00-welcome
parts:
  - caption: Counting fish
    chapters:
      - file: chapters/01-escapement
      - file: chapters/02-spawning-grounds
      - file: chapters/02b-carcasses-and-redds
      - file: chapters/03-fixed-point
      - file: chapters/03b-counters-and-sonar
      - file: chapters/04-index-streams
      - file: chapters/04b-test-fishing
  - caption: Area under the curve
    chapters:
      - file: chapters/05-prince-william-sound
      - file: chapters/06-survey-frequency
      - file: chapters/06b-planning-a-survey
  - caption: Mark-recapture
    chapters:
      - file: chapters/07-petersen
      - file: chapters/08-lost-river
      - file: chapters/08b-radio-tags
      - file: chapters/09-pool-or-stratify
      - file: chapters/10-chatham-strait
      - file: chapters/11-akalura
      - file: chapters/12-how-many-to-mark
  - caption: In practice
    chapters:
      - file: chapters/13-choosing-a-method
      - file: chapters/14-your-own-data
      - file: chapters/15-checking-a-number
  - caption: Since the reports
    chapters:
      - file: chapters/16-carcass-surveys
      - file: chapters/17-composition
      - file: chapters/18-thin-weeks
  - caption: From estimate to decision
    chapters:
      - file: chapters/19-was-the-goal-met
  - caption: Try it
    chapters:
      - file: chapters/your-file
      - file: chapters/check-a-number
      - file: chapters/self-test
  - caption: Reference
    chapters:
      - file: chapters/ledger
      - file: chapters/report-index
      - file: chapters/formulas
      - file: chapters/coverage
      - file: chapters/glossary
      - file: chapters/notation
      - file: chapters/trainers
      - file: chapters/file-formats
      - file: chapters/api
      - file: chapters/performance
      - file: chapters/bibliography
