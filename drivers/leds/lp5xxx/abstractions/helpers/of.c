// SPDX-License-Identifier: GPL-2.0

#include "../helpers.h"

bool lp5xxx_of_from_overlay(struct fwnode_handle *node)
{
	return is_of_node(node) && of_node_check_flag(to_of_node(node), OF_OVERLAY);
}

bool lp5xxx_of_is_compatible(struct fwnode_handle *node, const char *compatible)
{
	return is_of_node(node) && of_device_is_compatible(to_of_node(node), compatible);
}

bool lp5xxx_of_is_enabled(struct fwnode_handle *node)
{
	return is_of_node(node) && of_device_is_available(to_of_node(node));
}

bool lp5xxx_of_has_children(struct fwnode_handle *node)
{
	return is_of_node(node) && of_get_child_count(to_of_node(node));
}
