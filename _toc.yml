# Paths are below book/. A page with a cell tagged `parameters` is a chapter, and the numbered chapters are the course.
format: jb-book
root: index
parts:
  - caption: "I. Watching the neighbour (Eksin et al.)"
    numbered: 1
    chapters:
      - file: eksin/networked-seir
      - file: eksin/distancing
      - file: eksin/origin-bound
      - file: eksin/adopted-awareness
      - file: eksin/who-benefits
  - caption: "II. Racing the neighbour (Lampert)"
    numbered: 1
    chapters:
      - file: lampert/lockdown-cycle
      - file: lampert/release-game
      - file: lampert/travel-threshold
  - caption: "III. Past the papers (our own work)"
    numbered: 1
    chapters:
      - file: beyond/whole-people
      - file: beyond/forgetting
      - file: beyond/whom-to-watch
      - file: beyond/one-game
  - caption: Use it
    chapters:
      - file: laboratory/towns
      - file: laboratory/countries
      - file: beyond/your-equation
      - file: beyond/your-network
      - file: course/teaching
  - caption: Replication notes
    chapters:
      - file: reference/equations
      - file: reference/ledger
      - file: eksin/other-mobility
      - file: eksin/preprint
      - file: beyond/awareness-map
      - file: lampert/readings
      - file: beyond/game-sensitivity
      - file: beyond/taking-turns
      - file: beyond/more-countries
      - file: side-by-side
  - caption: Reference
    chapters:
      - file: reference/glossary
      - file: reference/errata
      - file: reference/notation
      - file: reference/rerun
      - file: reference/own-files
      - file: reference/api
      - file: reference/bibliography
      - file: reference/versions
