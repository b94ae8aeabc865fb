version: "2"
run:
  build-tags: [browser, slurm, install]
linters:
  default: standard
  enable: [errorlint, misspell, unconvert, unparam, nolintlint]
  exclusions:
    presets: [std-error-handling]
  settings:
    unconvert:
      # float64(a*b) is how Go is kept from fusing a multiply with an add.
      fast-math: false
formatters:
  enable: [gofmt]
