//! The addresses and constants that stage one takes from the kernel.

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
    lo hi tmp2 dp dp_limit dp_fence
    to_in source_length source_address source_line source_id line_buffer
    state base nc_limit uf_strip current order order_depth start
    handler defining open_structures latest bucket_lo bucket_hi abort_text host_header
    messages open_conditions boot_vector output
    prepare_interpreter include interpret_lines find_name throw_ay number_in_ay host_return
    code_start latest_xt habits inline_string
    interpret end_of_interpret dolist does_runtime inline_byte inline_cell zero_branch branch
    token_table name_index system_end host_inlined held callee;
    tokens = TOKENS
    tables_size = TABLES_SIZE
    small = SMALL
    prefix = PREFIX
    has_jumps = HAS_JUMPS
    line_size = LINE_SIZE
    buckets = BUCKETS
    max_order = MAX_ORDER
}
