//! The addresses and constants that stage one takes from the kernel, as it was assembled.

use crate::foundations::text::Diagnostic;
use crate::target::system::Kernel;

macro_rules! symbols {
    ($($label:ident)*; $($field:ident = $constant:ident)*) => {
        #[derive(Clone, Copy)]
        pub struct Symbols {
            $(pub $label: u16,)*
            $(pub $field: u16,)*
        }

        impl Symbols {
            pub fn find(kernel: &Kernel) -> Result<Self, Diagnostic> {
                Ok(Self {
                    $($label: kernel.required(stringify!($label))?,)*
                    $($field: kernel.required(stringify!($constant))?,)*
                })
            }
        }
    };
}

symbols! {
    lo hi tmp tmp2 dp dp_limit dp_fence
    to_in source_length source_address source_line source_id
    state base nc_limit uf_strip current order order_depth start
    handler defining open_structures latest bucket_lo bucket_hi abort_text
    messages open_conditions boot_vector output
    prepare_interpreter include interpret_lines find_name evaluate throw_ay number_in_ay
    host_return host_found not_found put_anyway
    latest_xt held callee registers dictionary_start;
    small = SMALL
    buckets = BUCKETS
    max_order = MAX_ORDER
}
