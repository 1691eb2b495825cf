//! Codecs, transcoders, and the symbols that name the choices about a port.

use super::memory_ports::{extract_output, memory_port};
use crate::heap::Root;
use crate::machine::{Result, Vm};
use crate::object::{Bytevector, Str};
use crate::port::transcoder::{Codec, EolStyle, ErrorMode, Transcoder};
use crate::port::{BufferMode, Device, can};
use crate::value::Value;
use std::cell::OnceCell;

primitives! {
    "buffer-mode?": (Any) -> Boolean, Pure + Quick => is_buffer_mode(1);
    "latin-1-codec": () -> Any, Pure + Quick => latin_1_codec(0);
    "utf-8-codec": () -> Any, Pure + Quick => utf_8_codec(0);
    "utf-16-codec": () -> Any, Pure + Quick => utf_16_codec(0);
    "native-eol-style": () -> Symbol, Pure + Quick => native_eol_style(0);
    "native-transcoder": () -> Any, Pure + Quick => native_transcoder(0);
    "make-transcoder": (Any) -> Any, Checks + Quick => make_transcoder[1..=3];
    "transcoder-codec": (Any) -> Any, Checks + Quick => transcoder_codec(1);
    "transcoder-eol-style": (Any) -> Symbol, Checks + Quick => transcoder_eol_style(1);
    "transcoder-error-handling-mode": (Any) -> Symbol, Checks + Quick
        => transcoder_error_handling_mode(1);
    "bytevector->string": (Bytevector, Any) -> String, Reads => bytevector_to_string(2);
    "string->bytevector": (String, Any) -> Bytevector, Reads => string_to_bytevector(2);
}

/// Every choice of one sort, with its name.
type Choices<T> = &'static [(&'static str, T)];

pub(super) const BUFFER_MODES: Choices<BufferMode> =
    &[("none", BufferMode::None), ("line", BufferMode::Line), ("block", BufferMode::Block)];

const EOL_STYLES: Choices<EolStyle> = &[
    ("none", EolStyle::None),
    ("lf", EolStyle::Lf),
    ("cr", EolStyle::Cr),
    ("crlf", EolStyle::CrLf),
    ("nel", EolStyle::Nel),
    ("crnel", EolStyle::CrNel),
    ("ls", EolStyle::Ls),
];

const ERROR_MODES: Choices<ErrorMode> =
    &[("ignore", ErrorMode::Ignore), ("raise", ErrorMode::Raise), ("replace", ErrorMode::Replace)];

/// The choice that the symbol `name` stands for.
pub(super) fn named<T: Copy>(choices: Choices<T>, name: Value) -> Option<T> {
    let name = name.as_symbol()?;
    choices.iter().find(|choice| name.is_named(choice.0)).map(|choice| choice.1)
}

/// The symbol that stands for `wanted`.
pub(super) fn name_of<T: PartialEq>(vm: Vm, choices: Choices<T>, wanted: T) -> Value {
    let choice = choices.iter().find(|choice| choice.1 == wanted);
    vm.symbol(choice.expect("every choice has a name").0)
}

/// `(buffer-mode? object)`.
pub fn is_buffer_mode(_: Vm, object: Value) -> bool {
    named(BUFFER_MODES, object).is_some()
}

/// The objects that are the same each time a program asks for them.
#[derive(Default)]
struct Constants {
    codecs: [OnceCell<Root>; Codec::Utf32 as usize + 1],
    native_transcoder: OnceCell<Root>,
}

fn codec_object(vm: Vm, codec: Codec) -> Value {
    let constants = vm.extension::<Constants>();
    constants.codecs[codec as usize].get_or_init(|| Root::new(vm, vm.native(codec))).get(vm)
}

/// `(latin-1-codec)`.
pub fn latin_1_codec(vm: Vm) -> Value {
    codec_object(vm, Codec::Latin1)
}

/// `(utf-8-codec)`.
pub fn utf_8_codec(vm: Vm) -> Value {
    codec_object(vm, Codec::Utf8)
}

/// `(utf-16-codec)`.
pub fn utf_16_codec(vm: Vm) -> Value {
    codec_object(vm, Codec::Utf16)
}

/// `(native-eol-style)`.
pub fn native_eol_style(vm: Vm) -> Value {
    name_of(vm, EOL_STYLES, Transcoder::NATIVE.eol_style)
}

/// `(native-transcoder)`.
pub fn native_transcoder(vm: Vm) -> Value {
    let make = || Root::new(vm, vm.native(Transcoder::NATIVE));
    vm.extension::<Constants>().native_transcoder.get_or_init(make).get(vm)
}

/// `(make-transcoder codec [eol-style [handling-mode]])`.
pub fn make_transcoder(vm: Vm, arguments: &[Value]) -> Result {
    let codec = arguments[0].as_native().ok_or_else(|| vm.wrong_type("a codec", arguments[0]))?;
    let mut transcoder = Transcoder { codec: *codec, ..Transcoder::NATIVE };
    if let Some(&name) = arguments.get(1) {
        transcoder.eol_style =
            named(EOL_STYLES, name).ok_or_else(|| vm.wrong_type("an end-of-line style", name))?;
    }
    if let Some(&name) = arguments.get(2) {
        transcoder.error_mode =
            named(ERROR_MODES, name).ok_or_else(|| vm.wrong_type("an error-handling mode", name))?;
    }
    Ok(vm.native(transcoder))
}

/// `(transcoder-codec transcoder)`.
pub fn transcoder_codec(vm: Vm, transcoder: Value) -> Result {
    Ok(codec_object(vm, Transcoder::expect(vm, transcoder)?.codec))
}

/// `(transcoder-eol-style transcoder)`.
pub fn transcoder_eol_style(vm: Vm, transcoder: Value) -> Result {
    Ok(name_of(vm, EOL_STYLES, Transcoder::expect(vm, transcoder)?.eol_style))
}

/// `(transcoder-error-handling-mode transcoder)`.
pub fn transcoder_error_handling_mode(vm: Vm, transcoder: Value) -> Result {
    Ok(name_of(vm, ERROR_MODES, Transcoder::expect(vm, transcoder)?.error_mode))
}

/// `(bytevector->string bytevector transcoder)`.
pub fn bytevector_to_string(vm: Vm, bytes: Value, transcoder: Value) -> Result {
    Transcoder::expect(vm, transcoder)?;
    let device = Device::reading(vm, Bytevector::expect(vm, bytes)?.value());
    memory_port(vm, device, can::READ, transcoder)?
        .read(vm, |stream| Ok(Str::from_slice(vm, &stream.get_chars(usize::MAX, &[])?).value()))
}

/// `(string->bytevector string transcoder)`.
pub fn string_to_bytevector(vm: Vm, text: Value, transcoder: Value) -> Result {
    Transcoder::expect(vm, transcoder)?;
    let text = Str::expect(vm, text)?;
    let port = memory_port(vm, Device::memory(), can::WRITE, transcoder)?;
    port.write(vm, |stream| stream.put_chars(text.as_slice()))?;
    extract_output(vm, port.value())
}
