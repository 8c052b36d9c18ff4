"""Whom should a newcomer befriend?"""
