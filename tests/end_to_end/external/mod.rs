//! Tests that need other programs. `make test-external` runs them; .ci/run shows what to install.

mod browser;
mod cfast;
mod install;
mod python;
