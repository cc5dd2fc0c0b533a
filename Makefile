PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
BENCH := .venv-bench
# Any build of torch will do. This one is what the documented figures were measured with.
TORCH ?= torch==2.13.0
BENCHMARKS ?= accuracy easyrca sac_dtw rocka aerca donut learned_graph \
	kernels root_causes analyze fleet scale other_metrics service intake throughput crashes soak storm search
SERVERS := $(abspath $(VENV))/servers
# The tests in which it matters which Prometheus or Alertmanager runs.
SERVER_TESTS := tests/acceptance tests/demo/test_servers.py tests/deploy \
	tests/exporters/slack/test_routing.py tests/sources/prometheus/presets \
	--ignore=tests/acceptance/lab \
	$(patsubst %,--ignore=tests/acceptance/test_%.py,crashes install limits replicas secrets upgrade)
# Most of the slow tests wait for servers, so more workers than cores pay.
PARALLEL := --numprocesses 3 --dist loadfile
INSTALL := -m pip install --quiet --disable-pip-version-check

# The tests start Python hundreds of times, and each would compile the source anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-current test-learn lint bench

# What the demo fetches stays in the clone.
demo: $(VENV)/.base
	@XDG_CACHE_HOME="$(abspath $(VENV))/cache" $(BIN)/rootward demo $(ARGS)

# One diagnosis compiles the kernels, which all the first tests would otherwise do at once.
test: $(VENV)/.dev
	@$(BIN)/rootward analyze tests/recordings/000-delay >/dev/null
	$(BIN)/pytest $(PARALLEL) $(ARGS)

test-current: $(VENV)/.dev
	@if [ -d "$(SERVERS)" ] || .ci/current-servers "$(SERVERS)"; then \
		export PATH="$(SERVERS)/usr/bin:$$PATH"; \
		prometheus --version | head -n 1; alertmanager --version | head -n 1; \
		$(BIN)/pytest $(PARALLEL) -k 'not VictoriaMetrics' $(SERVER_TESTS) $(ARGS); \
	else \
		echo "Skipped the tests on the current Prometheus and Alertmanager, for the reason above."; \
	fi

test-learn: $(VENV)/.learn
	$(BIN)/pytest -m learn $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The peers hold numba at another version, whose compiled kernels must not replace the usual ones.
bench: export NUMBA_CACHE_DIR = $(abspath $(BENCH))/kernels
bench: $(BENCH)/.peers
	@set -e; for name in $(BENCHMARKS); do $(BENCH)/bin/python -m benchmarks.$$name; done

$(BIN)/python $(BENCH)/bin/python:
	$(PYTHON) -m venv $(@:/bin/python=)

$(VENV)/.base: setup.cfg | $(BIN)/python
	@echo "Installing Rootward into $(VENV) ..."
	$(BIN)/python $(INSTALL) --editable .
	@touch $@

$(VENV)/.dev: setup.cfg | $(BIN)/python
	@echo "Installing Rootward and its development tools into $(VENV) ..."
	$(BIN)/python $(INSTALL) --editable '.[dev]'
	@touch $@ $(VENV)/.base

$(VENV)/.learn: $(VENV)/.dev
	$(BIN)/python $(INSTALL) '$(TORCH)'
	$(BIN)/python $(INSTALL) --editable '.[learn]'
	@touch $@

# The benchmarks start their servers with the tests' helpers, so they need what the tests need.
$(BENCH)/.peers: setup.cfg benchmarks/requirements.txt | $(BENCH)/bin/python
	$(BENCH)/bin/python $(INSTALL) '$(TORCH)'
	$(BENCH)/bin/python $(INSTALL) --editable '.[dev,learn]' --requirement benchmarks/requirements.txt
	$(BENCH)/bin/python $(INSTALL) --no-deps fse-baro
	@touch $@
