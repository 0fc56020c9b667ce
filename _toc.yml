format: jb-book
root: book/intro
parts:
  - caption: Chapters
    chapters:
      - file: book/foundations
      - file: book/chapters/tau-c
        sections:
          - file: book/further/tau-c
      - file: book/chapters/spearman
        sections:
          - file: book/further/spearman
      - file: book/chapters/superiority
        sections:
          - file: book/further/superiority
      - file: book/chapters/rank-biserial
        sections:
          - file: book/further/rank-biserial
      - file: book/whole-study
  - caption: Appendices
    chapters:
      - file: book/appendix/choosing
      - file: book/appendix/your-own-data
      - file: book/appendix/how-many-cases
      - file: book/appendix/assignments
      - file: book/appendix/teaching
      - file: book/appendix/glossary
      - file: book/appendix/data
      - file: book/appendix/api
      - file: book/appendix/bibliography
