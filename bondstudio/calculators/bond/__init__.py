"""The Bond tab: a bond on a coupon date."""
