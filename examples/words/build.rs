fn main() {
    schemite::build::typed_libraries("scheme", "signatures.txt");
}
