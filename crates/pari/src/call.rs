//! The one way into PARI, and the macro that declares a function in terms of it.

use std::ffi::{CStr, c_char, c_long};
use std::ptr::null_mut;

use crate::thread::Stack;
use crate::{Error, Gen, Result, Variable};

const MAX_ARGUMENTS: usize = 8;
const ARGUMENT_WORD: c_long = 0;
const ARGUMENT_GEN: c_long = 1;
const ARGUMENT_OUTPUT: c_long = 2;
const RETURNS_GEN: c_long = 0;
const RETURNS_LONG: c_long = 1;
const RETURNS_INT: c_long = 2;
const DONE: c_long = 0;
const FAILED: c_long = 1;
const STACK_FULL: c_long = 2;

#[repr(C)]
pub(crate) struct Argument {
    kind: c_long,
    word: c_long,
}

#[repr(C)]
struct Outcome {
    word: c_long,
    value: *mut c_long,
    output: *mut c_long,
    message: *mut c_char,
}

/// A C function whose true signature only its binding knows.
pub(crate) type Function = unsafe extern "C" fn();

unsafe extern "C" {
    fn shim_call(function: Function, returns: c_long, all: *const Argument, count: c_long, out: *mut Outcome)
    -> c_long;
    fn shim_release();
    fn shim_free_message(message: *mut c_char);
    safe fn shim_precision(bits: c_long) -> c_long;
}

/// A floating-point precision in bits, which each version of PARI encodes in its own way.
#[derive(Clone, Copy, Debug)]
pub struct Precision(pub u32);

/// Stands for a `GEN *` parameter. What PARI stores there is the second half of the result.
#[derive(Clone, Copy, Debug)]
pub struct Output;

impl Argument {
    fn word(word: c_long) -> Self {
        Self { kind: ARGUMENT_WORD, word }
    }

    pub(crate) fn pointer<T>(slice: &[T]) -> Self {
        Self::word(slice.as_ptr().expose_provenance() as c_long)
    }
}

impl From<i64> for Argument {
    fn from(n: i64) -> Self {
        Self::word(n)
    }
}

impl From<u64> for Argument {
    fn from(n: u64) -> Self {
        Self::word(n as c_long)
    }
}

impl From<Variable> for Argument {
    fn from(variable: Variable) -> Self {
        Self::word(variable as c_long)
    }
}

impl From<Precision> for Argument {
    fn from(precision: Precision) -> Self {
        Self::word(shim_precision(precision.0.max(64).into()))
    }
}

impl From<Output> for Argument {
    fn from(_: Output) -> Self {
        Self { kind: ARGUMENT_OUTPUT, word: 0 }
    }
}

impl From<&Gen> for Argument {
    fn from(value: &Gen) -> Self {
        Self { kind: ARGUMENT_GEN, word: value.root().expose_provenance() as c_long }
    }
}

impl From<Option<&Gen>> for Argument {
    fn from(value: Option<&Gen>) -> Self {
        value.map_or(Self::word(0), Self::from)
    }
}

/// What a C function may return: `GEN`, a `GEN` that may be NULL, `long`, `int` as a truth value, or one of these
/// together with an [`Output`].
pub(crate) trait Returned: Sized {
    const KIND: c_long;
    fn read(word: c_long, value: Option<Gen>, output: Option<Gen>) -> Result<Self>;
}

impl Returned for Gen {
    const KIND: c_long = RETURNS_GEN;
    fn read(_: c_long, value: Option<Gen>, _: Option<Gen>) -> Result<Self> {
        value.ok_or(Error::Expected("a value"))
    }
}

impl Returned for Option<Gen> {
    const KIND: c_long = RETURNS_GEN;
    fn read(_: c_long, value: Option<Gen>, _: Option<Gen>) -> Result<Self> {
        Ok(value)
    }
}

impl Returned for i64 {
    const KIND: c_long = RETURNS_LONG;
    fn read(word: c_long, _: Option<Gen>, _: Option<Gen>) -> Result<Self> {
        Ok(word)
    }
}

impl Returned for bool {
    const KIND: c_long = RETURNS_INT;
    fn read(word: c_long, _: Option<Gen>, _: Option<Gen>) -> Result<Self> {
        Ok(word != 0)
    }
}

impl<T: Returned> Returned for (T, Option<Gen>) {
    const KIND: c_long = T::KIND;
    fn read(word: c_long, value: Option<Gen>, output: Option<Gen>) -> Result<Self> {
        Ok((T::read(word, value, None)?, output))
    }
}

/// Calls `function` with PARI's errors trapped, on a larger stack each time that it overflows.
///
/// # Safety
/// `arguments` and `T` must match the function's prototype, and what the arguments point to must outlive the call.
pub(crate) unsafe fn call<T: Returned>(function: Function, arguments: &[Argument]) -> Result<T> {
    assert!(arguments.len() <= MAX_ARGUMENTS);
    Stack::with(|stack| {
        loop {
            let mut out = Outcome { word: 0, value: null_mut(), output: null_mut(), message: null_mut() };
            // SAFETY: the thread has a stack, the caller vouches for the prototype, and any longjmp ends in the shim.
            match unsafe { shim_call(function, T::KIND, arguments.as_ptr(), arguments.len() as c_long, &mut out) } {
                DONE => {
                    // SAFETY: both are NULL or values on the stack, which is emptied only after they are copied.
                    let (value, output) = unsafe {
                        let copies = (Gen::copy_of(out.value), Gen::copy_of(out.output));
                        shim_release();
                        copies
                    };
                    return T::read(out.word, value, output);
                }
                FAILED => {
                    // SAFETY: after a failure this is a C string that we own.
                    let message = unsafe {
                        let message = CStr::from_ptr(out.message).to_string_lossy().into_owned();
                        shim_free_message(out.message);
                        message
                    };
                    return Err(Error::Raised(message.chars().take(300).collect()));
                }
                STACK_FULL => stack.grow()?,
                _ => return Err(Error::OutOfMemory),
            }
        }
    })
}

/// Declares safe functions, each as `pub fn name(parameters) -> Type = c_name;`.
///
/// The parameters must match the prototype in `paridecl.h` one for one, and the C function must check the types of
/// its arguments, as those that GP exposes do. One that does not is bound privately, behind a function that does.
macro_rules! bind {
    ($($(#[$doc:meta])* $visibility:vis fn $name:ident($($parameter:ident: $kind:ty),* $(,)?) -> $result:ty = $c:ident;)*) => {$(
        $(#[$doc])*
        $visibility fn $name($($parameter: $kind),*) -> $crate::Result<$result> {
            mod c {
                unsafe extern "C" {
                    pub(super) fn $c();
                }
            }
            // SAFETY: the binding restates the prototype, and the parameters are borrowed for the whole call.
            unsafe { $crate::call::call(c::$c, &[$($parameter.into()),*]) }
        }
    )*};
}
