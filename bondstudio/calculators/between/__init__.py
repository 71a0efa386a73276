"""The Between coupons tab."""
