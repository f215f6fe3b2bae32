//! Reading fields and elements.
