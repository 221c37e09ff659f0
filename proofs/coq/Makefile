# Builds in a folder of its own, and fails unless every theorem in Main.v is free of axioms.
BUILD ?= ../../build/coq
FILES := $(filter-out Main,$(basename $(shell grep "\.v$$" _CoqProject)))

check:
	rm -rf $(BUILD) && mkdir -p $(BUILD) && cp *.v $(BUILD)
	cd $(BUILD) && for file in $(FILES); do coqc -Q . HermiteExact $$file.v || exit 1; done
	cd $(BUILD) && coqc -Q . HermiteExact Main.v > assumptions
	@! grep -v '^Closed under the global context$$' $(BUILD)/assumptions
	@test "$$(wc -l < $(BUILD)/assumptions)" -eq "$$(grep -c '^Print Assumptions' Main.v)"
	@sed -n 's/^Print Assumptions \(.*\)\.$$/proved for all n, with no axiom: \1/p' Main.v
