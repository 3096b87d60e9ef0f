fn main() -> std::process::ExitCode {
    charfront_cli::front()
}
