# Each target sets up what it needs in .venv. It takes Python 3.11 or later and a C compiler.
PYTHON ?= python3
# The benchmark beside OSRM needs Python 3.12 or later. Without it, that part measures only us.
OSRM_PYTHON ?= python3.12
# The sanitizers are those of GCC.
GCC ?= gcc
# How long `make soak` runs.
MINUTES ?= 10
BIN := .venv/bin
SANITIZED := $(CURDIR)/build/sanitized/package
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
KERNELS := $(shell find pathoracle_cli -name "*.pyx" -o -name "*.pxd")

.SECONDARY:
.PHONY: install demo test soak sanitize lint packaging bench clean

install: .venv/.installed
	@$(BIN)/python -m compileall -q pathoracle_cli

demo: install .venv/.extra-maps .venv/.extra-plot
	@mkdir -p build
	$(BIN)/pathoracle build sample_graphs/riverton.csv -o build/riverton.oracle
	$(BIN)/pathoracle query build/riverton.oracle "Old Mill" Harbour
	$(BIN)/pathoracle query build/riverton.oracle --distance-only < sample_graphs/riverton-pairs.csv
	$(BIN)/pathoracle verify build/riverton.oracle sample_graphs/riverton.csv
	$(BIN)/pathoracle build sample_graphs/riverton-driving.csv -o build/driving.oracle \
		--directed --weight seconds --keep metres,street
	$(BIN)/pathoracle query build/driving.oracle "Town Hall" Library --sum metres --along street
	$(BIN)/pathoracle query build/driving.oracle --output-format matrix \
		--sources sample_graphs/riverton-homes.txt --targets sample_graphs/riverton-shops.txt
	$(BIN)/pathoracle build sample_graphs/riverton.osm -o build/map.oracle
	$(BIN)/pathoracle query build/map.oracle geo:0.0105,0.0091 geo:0.0112,0.0108 --sum metres --along name
	$(BIN)/pathoracle query build/map.oracle --nearest 1 -o build/nearest.csv --plot build/nearest.png \
		--sources sample_graphs/riverton-houses.csv --targets sample_graphs/riverton-clinics.csv
	@echo
	@echo "Open build/nearest.csv and build/nearest.png. For more, run: source $(BIN)/activate"

test: install .venv/.extra-test
	$(BIN)/pytest -n auto $(TESTS)

soak: install .venv/.extra-test
	PYTHONPATH=tests:tests/helpers $(BIN)/python -m generated.soak --minutes $(MINUTES) $(if $(SEED),--seed $(SEED))

# A second copy of the package is compiled with the sanitizers. Python itself is not, so it has to
# load their library first, and take its memory from that. It never frees some, which is no leak.
# Libraries in C++ can throw exceptions only if their own is loaded that early too.
sanitize: .venv/.extra-test
	@[ ! -d $(SANITIZED) ] || find $(SANITIZED) -name '*.py' -delete
	PATHORACLE_SANITIZED=1 CC=$(GCC) $(BIN)/python setup.py --quiet build --build-lib $(SANITIZED)
	PATHORACLE_SANITIZED=1 PYTHONPATH=$(SANITIZED) PYTHONMALLOC=malloc \
		LD_PRELOAD="$$($(GCC) -print-file-name=libasan.so) $$($(GCC) -print-file-name=libstdc++.so.6)" \
		ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1:abort_on_error=1 \
		UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1:abort_on_error=1 \
		$(BIN)/pytest -n auto --capture=sys -m sanitized $(TESTS)

lint: .venv/.extra-lint .venv/.extra-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(CURDIR)/$(BIN):$$PATH" cython-lint $(KERNELS)
	$(BIN)/mypy --strict pathoracle_cli

packaging:
	PYTHON=$(PYTHON) bash .ci/packaging

bench: install .venv/.extra-bench
	@if $(OSRM_PYTHON) --version > /dev/null 2>&1; then $(MAKE) --quiet .venv/.osrm; fi
	$(BIN)/python -m benchmarks $(if $(GRAPHS),--graphs $(GRAPHS)) $(if $(MAP),--map $(MAP)) $(PARTS)

clean:
	rm -rf .venv build dist *.egg-info
	find pathoracle_cli -name "*.so" -delete

$(BIN)/python:
	$(PYTHON) -m venv .venv

# Prints the requirements of an extra, the package's own, and those of its build.
REQUIREMENTS = $(BIN)/python .ci/requirements.py

.venv/.extra-%: pyproject.toml | $(BIN)/python
	$(REQUIREMENTS) $* > $@.txt && $(PIP) -r $@.txt && touch $@

.venv/.installed: .venv/.extra-none setup.py $(KERNELS)
	$(PIP) --no-build-isolation --no-deps --editable . && touch $@

.venv/.osrm: | $(BIN)/python
	$(OSRM_PYTHON) -m venv .venv/osrm
	.venv/osrm/bin/pip install --quiet --disable-pip-version-check "osrm-bindings~=26.10.0" && touch $@
